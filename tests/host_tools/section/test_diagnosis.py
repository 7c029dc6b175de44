"""What status, the journal, the report and doctor say of the section."""

import json
import re

import pytest

from block64d.vital import events
from block64d_tools import language
from block64d_tools.boards.pair import Line
from block64d_tools.cli import main
from block64d_tools.formats import zones
from block64d_tools.jobs.diagnostics.findings import diagnose
from block64d_tools.jobs.diagnostics.observation import observe
from block64d_tools.jobs.reports import html_report, timeline, trains
from tests.host_tools.diagnostics.section import Section
from tests.host_tools.journal.test_report import journals_of

CHECKED, AUTOMATIC = {"section": "checked"}, {"section": "automatic"}
OCCUPIED, CLEAR = (f"A section {it}, B section {it}" for it in ("occupied", "clear"))
GREEN = "A press block, wait, wait, B press block, A exit set"
LEFT = "A track occupied, A track clear, A exit released, wait"
ARRIVED = "B home set, B track occupied, B track clear, B home released, wait"


@pytest.fixture(autouse=True)
def english():
    language.choose("en")
    yield
    language.choose(None)


def worked(steps, both=CHECKED, **settings):
    section = Section(both, **settings)
    for step in filter(None, steps.split(", ")):
        section.run(600) if step == "wait" else section.do(step, then_ms=600)
    return section


def codes(section, station="A"):
    found = diagnose(observe(section.client(station)))
    return [f"{f.code}{'!' * f.is_fault}" for f in found if f.code != "locked"]


@pytest.mark.parametrize(
    ("steps", "at_a", "at_b"),
    [
        (OCCUPIED, "section_without_train!", "section_without_train!"),
        (f"{GREEN}, {LEFT}, {OCCUPIED}", "section_train", "section_train"),
        (f"{GREEN}, {LEFT}, {OCCUPIED}, {ARRIVED}", "section_train", "section_not_cleared!"),
        (f"{GREEN}, {OCCUPIED}, wait, wait", "section_without_train!", "section_without_train!"),
        (f"A exit set, {LEFT}, {OCCUPIED}", "section_train", "section_train"),
        (f"A power off, {OCCUPIED}, A power on, wait, wait, wait", "section_unknown", None),
        ("B section occupied", "section_contacts_differ!", "section_contacts_differ!"),
        (f"{GREEN}, {LEFT}, {ARRIVED}", "section_missed_train!", "section_missed_train!"),
        ("B bypass on", "held", "held"),
        (f"A bypass on, B bypass on, {GREEN}, {LEFT}", "section_bypassed", None),
    ],
)
def test_doctor_tells_a_counter_from_a_train(steps, at_a, at_b):
    section = worked(steps)
    assert codes(section) == [at_a]
    assert at_b is None or codes(section, "B") == [at_b]


def test_doctor_does_not_take_a_missing_contact_for_one_that_disagrees():
    section = worked("", a={"section_fitted": False})
    assert codes(section) == []
    section.do("B section occupied")
    assert codes(section) == codes(section, "B") == ["section_without_train!"]


@pytest.mark.parametrize(
    ("at_a", "at_b", "code"),
    [
        ({}, CHECKED, "different_section!"),
        (AUTOMATIC, CHECKED, "different_section!"),
        (*[CHECKED | {"section_fitted": False}] * 2, "no_section_contact!"),
    ],
)
def test_doctor_says_why_the_link_stays_down(at_a, at_b, code):
    section = Section(a=at_a, b=at_b, cold=True)
    assert codes(section) == codes(section, "B") == [code]


def test_status_shows_the_section_the_switches_and_what_waits(monkeypatch, capsys):
    section = worked("B bypass on, A exit set", AUTOMATIC, b={"section_fitted": False})
    section.plug_in(monkeypatch)
    assert main(["status", "A", "--lang", "en"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    for row in (
        "Section clear",
        "Bypass switch off",
        "Section check automatic Far section contact not fitted Far bypass switch on",
        "Waiting to give Request, because only one station's bypass switch is on",
    ):
        assert row in shown
    assert main(["status", "A", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["section"] == {
        "setting": "automatic",
        "own_contact_clear": True,
        "far_contact_clear": None,
        "own_bypass_on": False,
        "far_bypass_on": True,
        "waiting_to_give": "request",
        "waiting_because": "one_bypass_on",
    }
    assert codes(section) == ["automatic_waits", "held"]


def test_with_none_neither_status_nor_journal_nor_report_knows_of_the_section():
    section = Section()
    assert "section" not in section.client().status().contacts()
    page = html_report.render(journals_of(section), zones.parse("UTC"))
    assert not re.search("bypass|section (clear|occupied)", page, flags=re.I)


def test_each_change_of_either_switch_is_journalled():
    texts = worked("A bypass on, B bypass on, B bypass off, A bypass off").texts()
    assert [text for text in texts if "ypass" in text][1:] == [
        "Bypass switch on",
        "The other station's bypass switch is on",
        "The other station's bypass switch is off",
        "Bypass switch off",
    ]


def requests(section, station):
    return [text for text in section.texts(station) if re.match(r"Request(?! by)", text)]


SENT, DONE = "Request (automatic): sent to the other station", "Request (automatic): done"


def test_a_refused_request_is_journalled_once_for_each_setting_of_the_route():
    section = worked("B service off, A exit set, A press block", AUTOMATIC)
    section.do("A exit released", "A exit set", "B service on")
    waits = "Request (automatic) waits: a service switch is off"
    assert requests(section, "A") == [
        waits,
        "Request refused: a service switch is off",
        waits,
        DONE,
    ]


def test_a_request_that_is_declined_again_and_again_is_journalled_once():
    section = Section(AUTOMATIC)
    far = section.pair.ends["B"].program.instrument.block
    hear = far.hear
    far.hear = lambda word, in_time: hear(word, False)
    section.do("A exit set", then_ms=4000)
    del far.hear
    section.run(1500)
    assert sum(record.kind == events.DECLINED for record in section.records("B")) >= 3
    waits = "Request (automatic) waits: the other station's instrument declined"
    assert requests(section, "A") == [SENT, waits, DONE]


def test_a_lost_request_is_journalled_once():
    section = Section(AUTOMATIC)
    section.railway.set_line(Line(cut_a_to_b=True))
    section.do("A exit set", then_ms=4000)
    section.railway.set_line(Line())
    section.run(3000)
    assert requests(section, "A") == [
        SENT,
        "Request (automatic) waits: the time allowed ran out",
        DONE,
    ]


def test_a_crossed_request_is_journalled_once():
    section = Section(AUTOMATIC)
    section.railway.operate("A", "exit", "set")
    section.do("B exit set", "A exit released")
    waits = "Request (automatic) waits: an operation of the other station came first"
    assert requests(section, "B") == [SENT, waits, DONE]


def test_the_report_tells_the_instrument_s_operations_from_an_officer_s():
    train = f"{LEFT}, {OCCUPIED}, {ARRIVED}, {CLEAR}, wait, wait"
    steps = f"A exit set, {train}, A press block, A press restore, B bypass on, B bypass off"
    section = worked(steps, AUTOMATIC)
    # This cancel is proposed in the very scan that confirms the request.
    section.do("B exit set", then_ms=40)
    section.do("B exit released")
    journals = journals_of(section)
    assert [found.automatic for found in trains.find_trains(timeline.merge(journals))] == [
        {"requested", "accepted", "ended"},
        {"accepted"},
        {"requested", "accepted", "ended"},
    ]
    for given in (journals, journals[:1]):
        page = html_report.render(given, zones.parse("UTC"))
        bypasses, contacts = re.findall(
            r"(?:switches|contacts)</h3>(.*?)</table>", page, flags=re.S
        )
        assert re.findall("<td>([AB])</td>", bypasses) == ["B"]
        assert re.findall("<td>([AB])</td>", contacts) == ["A", "B"]
        assert "not on record" not in bypasses + contacts
        assert "(automatic)</td>" in page
