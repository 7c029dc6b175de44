"""S5: whatever stops the program at a green stops the permit, and it starts again locked."""

import pytest

from block64d.vital import events
from block64d.vital.timing import WATCHDOG_MS
from block64d_tools.boards.install.bundle import MAIN_FILE, program_files
from block64d_tools.boards.installed_image import installed_image
from block64d_tools.jobs.scenarios.permit_relay import RESPONSE_MS
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.rp2040.working import Section

pytestmark = pytest.mark.slow

TRIGGER_PIN = 26
# Installed at the head of main.py, with a manifest to match. It strikes from an interrupt.
SABOTEUR = """
import machine, sys
hoard = None
def hang(_):
    while True:
        pass
def hang_deaf(_):
    machine.disable_irq()
    hang(_)
def throw(_):
    sys.modules["block64d.vital.contacts"].Contacts.sample = lambda self, now: 1 // 0
def flip_a_bit(_):
    Instrument = sys.modules["block64d.vital.instrument"].Instrument
    scan = Instrument.scan
    def flip_and_scan(self, now):
        Instrument.scan = scan
        # In RAM itself: a tuple's second item, which here is the pin of the key.
        machine.mem32[id(self.contacts._wiring[6]) + 12] ^= 1 << 4
        return scan(self, now)
    Instrument.scan = flip_and_scan
def eat_the_heap(_):
    global hoard
    for size in (4096, 256, 0):
        try:
            while True:
                hoard = (hoard, bytes(size))
        except MemoryError:
            pass
machine.Pin(%d, machine.Pin.IN, machine.Pin.PULL_UP).irq(%s, machine.Pin.IRQ_FALLING)
"""


@pytest.mark.parametrize(
    ("fault", "stops_within_ms", "cause", "error"),
    [
        ("hang", 10, events.AFTER_WATCHDOG, ""),
        ("hang_deaf", 10, events.AFTER_WATCHDOG, ""),
        ("throw", 10, events.AFTER_FATAL_ERROR, "ZeroDivisionError (main.py:11: <lambda>)"),
        ("flip_a_bit", 10, events.AFTER_FATAL_ERROR, "CorruptContactsError (state_check.py:"),
        # It runs on until it next needs memory.
        ("eat_the_heap", 300, events.AFTER_FATAL_ERROR, "MemoryError"),
    ],
)
def test_the_permit_stops_and_the_end_restarts_locked(fault, stops_within_ms, cause, error):
    with Section() as section:
        program = dict(program_files())
        program[MAIN_FILE] = (SABOTEUR % (TRIGGER_PIN, fault)).encode() + program[MAIN_FILE]
        board = section.boards["A"]
        board.flash.set_image(installed_image(scenario_stations()["A"], program=program))
        section.start().green()
        starts, struck_ms = board.starts, section.now_ms
        board.drive(TRIGGER_PIN, False)
        section.run(stops_within_ms + RESPONSE_MS)
        assert not section.ends["A"].ktj_is_up
        if fault == "eat_the_heap":
            section.run(400)  # the eating itself holds the processor for over half a second
        if error:
            assert section.read("A")["depart"] == "dark"
            assert section.ends["A"].indications.outputs["alarm"].high

        section.run(WATCHDOG_MS + 2500)
        assert board.starts == starts + 1
        # A pin that was left high falls at the reset.
        late = [t for t in section.edges_ms["A", "permit"] if t > struck_ms + stops_within_ms]
        assert len(late) <= 1
        status = section.client("A").status()
        assert status.start_cause == cause
        assert status.last_fatal.startswith(error)
        for station in "AB":
            section.wait_for(station, depart="red", receive="dark", alarm="steady", permit="no")
