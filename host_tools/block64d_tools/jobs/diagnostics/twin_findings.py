"""Judges what a second processor adds. The words for each finding are in advice.py."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from block64d.vital import events, pins
from block64d.vital.link import channel
from block64d.vital.twin.comparison import SILENCE_AT, STATE_AT
from block64d_tools.boards.usb.twin_status import Twins
from block64d_tools.formats.journal import wording
from block64d_tools.formats.journal.records import Record
from block64d_tools.jobs.diagnostics.advice import Finding
from block64d_tools.jobs.diagnostics.line_findings import SOME_FRAMES, STRANGERS
from block64d_tools.jobs.diagnostics.observation import Observation
from block64d_tools.language import tr

# Longer than the pause of a flash erase, and the time that news of its end takes.
_SETTLED_MS = 1500
_UNHEARD_SHARE = 0.2
_LINE_CAUSES = STRANGERS | {
    "noise": "wrong_baud_rate",
    "stale": "delayed_line",
    "unheard": "one_direction_cut",
}


class TwinFindings:
    def __init__(self, seen: Observation) -> None:
        self._seen = seen
        self._samples = [sample.twins for sample in seen.samples if sample.twins]
        self._lately = [
            sample.twins
            for sample in seen.samples
            if sample.twins and seen.last.uptime_ms - sample.uptime_ms <= _SETTLED_MS
        ]
        self._last = self._samples[-1]
        self._wire_fault = self._of_wire()

    def beside(self, of_contacts: Iterable[Finding], of_link: Iterable[Finding]) -> list[Finding]:
        """With what one processor found by itself, put right by what the other says."""
        own, other = self._last.own.number, self._last.other_number
        found = [Finding(self._wire_fault, {})] if self._wire_fault else []
        differences = self._of_differences()
        found += differences.values()
        explained = {finding.facts.get("contact") for finding in differences.values()}
        found += [
            Finding(code, facts | {"on_processor": own})
            for code, facts in of_contacts
            if code != "stuck_button" or facts["contact"] not in explained
        ]
        found += self._of_lone_presses(differences)
        found += self._of_link(list(of_link))
        if all(_reads_rest_turned_over(twins) for twins in self._samples):
            found.append(Finding("processors_swapped", {}))
        return [Finding(code, {"own": own, "other": other} | facts) for code, facts in found]

    def _of_wire(self) -> str:
        heard = [twins.other for twins in self._lately if twins.other]
        if not heard:
            stranger = self._last.stranger
            if stranger == self._last.own.number:
                return "same_processor_number"
            return "twin_of_another_station" if stranger else "silent_twin"
        if not any(other.hears_twin for other in heard):
            return "twin_does_not_hear"
        unheard = sum(not (twins.other and twins.other.hears_twin) for twins in self._samples)
        return "intermittent_twin" if unheard >= _UNHEARD_SHARE * len(self._samples) else ""

    def _of_differences(self) -> dict[int, Finding]:
        """A stuck input agrees again once the train has gone, so the records count too."""
        found = {}
        is_restored = False
        for record in reversed(self._seen.records):
            is_restored |= record.kind == events.LAMPS_CHANGED and not record.reason
            if record.kind == events.TWIN_DIFFERS and record.subject not in found:
                found[record.subject] = self._past_difference(record, is_restored)
        for twins in self._samples:
            for index in range(len(pins.INPUTS)):
                if twins.other and (twins.differing & _unlike(twins)) >> index & 1:
                    found[index] = Finding("inputs_differ", self._readings(index, twins.own.closed))
        if self._wire_fault:
            found.pop(SILENCE_AT, None)
        if len(found) > 1 or self._wire_fault or self._seen.last.relay_fault:
            found.pop(STATE_AT, None)  # it follows from the other
        return found

    def _past_difference(self, record: Record, is_restored: bool) -> Finding:
        # Each relay has a proof contact of its own, and a faulty one has a finding of its own.
        is_shared_contact = (
            record.subject < len(pins.INPUTS) and pins.INPUTS[record.subject] != "proof"
        )
        if is_restored or not is_shared_contact:
            return Finding("recent_difference", {"what": wording.difference_name(record.subject)})
        return Finding("inputs_differed", self._readings(record.subject, record.value))

    def _readings(self, index: int, own_closed: int) -> dict[str, object]:
        first_closed = bool(own_closed >> index & 1) == (self._last.own.number == 1)
        if pins.INPUTS[index] not in pins.BACK_CONTACTS_OF_LANE_2:
            wires = tr(
                "Processor {closed}'s input is closed, and processor {open}'s is open.",
                closed=1 if first_closed else 2,
                open=2 if first_closed else 1,
            )
        elif first_closed:
            wires = tr(
                "Processor 1 reads a front contact and processor 2 a back contact, and both are "
                "closed: look for a short, a welded contact, or a front contact on processor 2."
            )
        else:
            wires = tr(
                "Processor 1 reads a front contact and processor 2 a back contact, and both are "
                "open: look for a broken wire, a dead input, or a front contact on processor 2."
            )
        return {
            "contact": wording.contact_name(index).lower(),
            "first": wording.contact_position(index, first_closed),
            "second": wording.contact_position(index, not first_closed),
            "wires": wires,
        }

    def _of_lone_presses(self, differences: dict[int, Finding]) -> Iterator[Finding]:
        """Only a press shows a button's broken wire. The last of each button counts."""
        seen_by: dict[int, int] = {}
        for record in self._seen.records:
            if record.kind == events.CONTACT_CLOSED:
                seen_by.pop(record.subject, None)
            elif (record.kind, record.reason) == (events.PRESS_IGNORED, events.TWIN_SAW_NO_PRESS):
                seen_by[record.subject] = self._last.own.number
            elif record.kind == events.TWIN_PRESSED_ALONE:
                seen_by[record.subject] = self._last.other_number
            elif record.kind in (events.TWIN_STARTED, events.TWIN_AGREES):
                seen_by.clear()  # the twin was away, or the button's fault has a name already
        for index, number in sorted(seen_by.items()):
            is_named = index in differences and differences[index].is_fault
            if not (self._wire_fault or is_named):
                contact = wording.contact_name(index).lower()
                facts = {"contact": contact, "saw": number, "missed": 3 - number}
                yield Finding("press_on_one_processor", dict(facts))

    def _of_link(self, found: list[Finding]) -> list[Finding]:
        own, other = self._last.own.number, self._last.other_number
        if self._seen.last.pulses:
            return found
        if self._wire_fault:  # nothing can be known of the twin's line
            return [finding for finding in found if finding.facts["channel"] != other]
        own_is_up = [twins.own.link_up for twins in self._lately]
        other_is_up = [twins.other.link_up for twins in self._lately if twins.other]
        if all(other_is_up) and not any(own_is_up):
            return self._of_one_lane(own, found, found)
        if all(own_is_up) and not any(other_is_up):
            return self._of_one_lane(other, self._heard_by_twin(), found)
        return list(self._with_twins_line(found))

    def _of_one_lane(self, number: int, causes: list[Finding], own: list[Finding]) -> list[Finding]:
        """The line serves the other lane, so it is not the line that is silent."""
        of_silence = ("silent_line", "channel_down")
        named = [
            Finding(code, facts | {"on_processor": number})
            for code, facts in causes
            if code not in of_silence
        ]
        if not any(finding.is_fault for finding in named):
            named.append(Finding("far_processor_silent", {"number": number}))
        if causes is not own:
            named += [finding for finding in own if finding.code not in of_silence]
        return named

    def _with_twins_line(self, found: list[Finding]) -> Iterator[Finding]:
        """Only our own lane's frames come on from the twin's line, so all else seems silence."""
        other = self._last.other_number
        for finding in found:
            if finding.code == "silent_line" and finding.facts["channel"] == other:
                yield from self._heard_by_twin() or [finding]
            else:
                yield finding
        if any(finding.is_fault and finding.facts["channel"] == other for finding in found):
            yield Finding("line_of_twin", {})

    def _heard_by_twin(self) -> list[Finding]:
        samples = [twins for twins in self._samples if twins.other]
        faults = sum((b.line_faults - a.line_faults) % 256 for a, b in pairwise(samples))
        troubles = [
            channel.COUNTERS[twins.line_trouble]
            for twins in samples
            if twins.line_trouble < len(channel.COUNTERS)
        ]
        codes = [_LINE_CAUSES[trouble] for trouble in troubles if trouble in _LINE_CAUSES]
        if faults < SOME_FRAMES or not codes:
            return []
        number = min(self._last.other_number, len(self._seen.last.channels))
        return [Finding(max(codes, key=codes.count), {"channel": number, "remedy": ""})]


def _reads_rest_turned_over(twins: Twins) -> bool:
    relays = pins.TRACK_CLEAR | pins.EXIT_RELEASED | pins.HOME_SET
    return [each.closed & relays for each in twins.heard] == [pins.HOME_SET] * 2


def _unlike(twins: Twins) -> int:
    return twins.own.closed ^ twins.other.closed if twins.other else 0
