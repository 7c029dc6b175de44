"""The built-in lessons, by name, in the order of the page's list."""

from block64d_tools.pages.panel.lessons import (
    ordinary,
    relay_set,
    section,
    single_faults,
    supply_and_line,
)

LESSONS = {
    lesson.name: lesson
    for lesson in (
        ordinary.NORMAL_TRAIN,
        supply_and_line.POWER_CUT,
        supply_and_line.BROKEN_LINE,
        section.MISTAKEN_RESTORE,
        section.MISTAKEN_RESTORE_WITH_COUNTER,
        single_faults.WITH_ONE_PROCESSOR,
        single_faults.WITH_TWO_PROCESSORS,
        single_faults.WELDED_RELAY,
        section.AUTOMATIC_TRAIN,
        relay_set.RECEIVING,
        relay_set.SENDING,
    )
}
