"""Either USB port tells of both processors."""

import json
import time
from datetime import UTC

import pytest

from block64d.vital import events
from block64d_tools.boards.usb.journal_download import download
from block64d_tools.formats.journal import files
from block64d_tools.jobs.diagnostics.status_json import as_json
from block64d_tools.jobs.reports import equipment_register, html_report, timeline
from block64d_tools.pages.desk.instrument_watcher import Watcher
from tests.host_tools.diagnostics.section import Section
from tests.host_tools.test_ports import PICO, attach
from tests.host_tools.two_processors.station import TwoProcessors

NOON = 1_800_014_400


def agree_with_the_pins(section, *ports):
    for port in ports:
        shown, pins = as_json(section.client(port).status()), section.railway.read(port[0])
        assert shown["lamps"] == {lamp: pins[lamp] for lamp in shown["lamps"]}, port
        assert shown["permit"] == (pins["permit"] == "yes"), port


def test_the_lamps_are_the_panels_through_a_train_and_its_faults():
    section = TwoProcessors()
    steps = ["A press block", "B press block", "A key out", "A1 track frozen", "A track occupied"]
    for step in steps:
        section.do(step, then_ms=3500 if "track" in step else 1600)
        agree_with_the_pins(section, "A1", "A2", "B1", "B2")


def test_a_green_that_one_processor_has_lost_is_dark():
    section = TwoProcessors()
    section.green()
    section.do("A2 power off", then_ms=600)
    status = section.client("A1").status()
    assert status.lamp("depart") == section.railway.read("A")["depart"] == "dark"
    assert as_json(status)["permit_off_because"] == "twin_is_silent"


def test_processor_2_does_not_guess_at_lamps_that_a_silent_processor_1_drives(command):
    section = TwoProcessors()
    section.do("A1 power off", then_ms=2500)
    shown = json.loads(command(section, "status", "A2", "--json"))
    assert shown["lamps"] == {"depart": None, "receive": None, "alarm": "steady"}
    assert (shown["processor"], shown["processors"][0]) == (2, None)
    said = command(section, "status", "A2")
    assert "not known" in said
    assert "NOT HEARD" in said


def test_both_ports_give_each_processors_reading(command):
    section = TwoProcessors()
    section.do("A2 exit frozen", "A exit set", then_ms=2500)
    first, second = (json.loads(command(section, "status", p, "--json")) for p in ("A1", "A2"))
    assert first["processors"] == second["processors"]
    assert [each["contacts_closed"]["exit"] for each in first["processors"]] == [False, True]
    assert first["locked_because"] == "twins_differ"
    said = " ".join(command(section, "status", "A2").split())
    assert "Departure route: set for processor 1, released for processor 2" in said


def test_watch_follows_the_other_processors_fault(command, monkeypatch):
    section = TwoProcessors()
    steps = ["A1 press block", "A1 track frozen", "A track occupied"]

    def work_on(_seconds):
        if not steps:
            raise KeyboardInterrupt
        section.do(steps.pop(0), then_ms=2500)

    monkeypatch.setattr(time, "sleep", work_on)
    said = " ".join(command(section, "watch", "A2").split())
    assert "Block button ignored: only the other processor saw a press" in said
    assert "differ: Track circuit (this one reads: occupied)" in said
    assert "THEY DIFFER Track circuit: clear for processor 1, occupied for processor 2" in said


def test_one_processor_says_nothing_of_two(command):
    shown = json.loads(command(Section(cold=True), "status", "A", "--json"))
    assert shown["processor"] is shown["processors"] is None


def test_a_journal_has_what_only_the_twin_saw():
    section = TwoProcessors()
    since = section.client("A1").status().next_number
    section.do("A2 press block")
    section.green()
    section.do("A2 relay stuck", "A press restore")
    assert [text for text in section.texts("A1", since) if "other processor" in text][:1] == [
        "Block button ignored: only the other processor saw a press"
    ]
    texts = section.texts("A1", since)
    assert "The other processor's permit relay has not released" in texts
    assert "The other processor locked, and gives as its reason: a permit relay is faulty" in texts
    section.board("A2").watchdog_fired = True
    section.power_cycle("A2")
    assert "The other processor's run began by the watchdog or a reset" in section.texts("A1")


def test_usb_keeps_its_turn_when_every_scan_is_a_long_one(monkeypatch):
    section = TwoProcessors(cold=True)
    instrument = section.pair.ends["A1"].program.instrument
    scan = instrument.scan
    monkeypatch.setattr(instrument, "scan", lambda now: scan(now) or True)
    section.pair.usb("A1").write(b"\x03")
    section.run(5000)
    assert section.pair.usb("A1").read(100).startswith(b"block64d in service")


def test_the_pull_ups_of_a_slow_start_are_no_presses():
    section = TwoProcessors(cold=True)
    section.do("A1 power off", "A1 power on", then_ms=0)
    while not section.pair.ends["A1"].program:
        section.run(1)
    section.pair.stall("A1", 100)
    section.do("A1 hold block", "A1 release block", then_ms=0)
    section.run(1000)
    assert events.PRESS_MISSED not in [record.kind for record in section.records("A1")]


def error_ms(section, port, set_at_ms):
    return section.client(port).status().time_ms - NOON * 1000 - (section.pair.now_ms - set_at_ms)


@pytest.mark.parametrize("port", ["A1", "A2"])
def test_a_time_set_on_either_serves_both_and_outlasts_a_power_cut(port):
    section = TwoProcessors(cold=True, clock_fitted=True)
    set_at_ms = section.pair.now_ms
    section.client(port).set_clock(NOON)
    section.run(2500)
    assert all(abs(error_ms(section, each, set_at_ms)) < 700 for each in ("A1", "A2"))
    section.power_cycle("A")
    assert section.client("A1").status().clock_source == events.FROM_CHIP
    assert abs(error_ms(section, "A1", set_at_ms)) < 2000
    assert "Time read from the clock chip, by way of the other processor" in section.texts("A1")


def test_the_time_is_told_only_while_the_twin_may_need_it():
    section = TwoProcessors(cold=True)
    section.client("A2").set_clock(NOON)
    section.run(20_000)
    assert section.client("A1").status().twins.other.time_s == 0
    section.power_cycle("A1")
    assert section.client("A1").status().time_ms > (NOON + 20) * 1000


def test_the_chip_is_not_overruled_by_a_time_that_processor_1_has_carried():
    section = TwoProcessors(cold=True, clock_fitted=True)
    section.client("A2").set_clock(NOON)
    section.run(2500)
    for _ in ("given by a host", "read from the chip"):
        section.power_cycle("A2", then_ms=4000)
        marks = [r for r in section.records("A2") if r.kind == events.CLOCK_READ]
        assert (marks[-1].subject, marks[-1].reason) == (events.FROM_CHIP, 0)


def test_the_clock_command_answers_for_both(command, monkeypatch):
    section = TwoProcessors(cold=True, clock_fitted=True)
    monkeypatch.setattr(time, "time", lambda: NOON + section.pair.now_ms / 1000)
    monkeypatch.setattr(time, "sleep", lambda seconds: section.run(seconds * 1000))
    assert "clock set to" in command(section, "clock", "A1")
    section.board("A2").clock_chip.connected = False
    assert "chip did not take the time" in command(section, "clock", "A1", exit_status=1)
    section.do("A2 power off")
    assert "processor 2 did not take the time" in command(section, "clock", "A1", exit_status=1)


def test_auto_takes_either_of_two_twins_but_not_two_stations(command, monkeypatch):
    section = TwoProcessors(cold=True)
    attach(monkeypatch, {"A2": PICO, "A1": PICO})
    assert json.loads(command(section, "status", "--json"))["processor"] == 1
    attach(monkeypatch, {"A1": PICO, "B2": PICO})
    said = command(section, "status", exit_status=2)
    assert "A1 (A, processor 1), B2 (B, processor 2)" in said


def test_the_desk_follows_processor_1_alone(monkeypatch):
    TwoProcessors(cold=True).plug_in(monkeypatch)
    first, second = Watcher("port:A1"), Watcher("port:A2")
    first.poll()
    second.poll()
    assert (first.status.locked, first.trouble) == (True, "")
    assert second.status is None
    assert second.trouble.endswith("connect the desk to processor 1.")


@pytest.fixture(scope="module")
def journals(tmp_path_factory):
    """A train, a press that one processor saw, and an accident restore that was refused."""
    section = TwoProcessors()
    section.train()
    section.do("B2 press block", "A key out", "A press accident")
    folder = tmp_path_factory.mktemp("journals")
    for port in ("A1", "A2", "B1", "B2"):
        write = files.as_csv if port[0] == "A" else files.as_json_lines
        (folder / port).write_bytes(write(download(section.client(port)), UTC))
    return folder


@pytest.mark.parametrize("boards", ["B2 A1 B1 A2", "A1 A2 B2", "A2 A1", "B2 A2"])
def test_a_report_counts_each_train_once(command, journals, boards):
    page = journals / "report.html"
    command(None, "report", *(journals / board for board in boards.split()), "-o", page)
    text = page.read_text("utf-8")
    assert text.count('id="train-') == 1
    for number in "12":
        assert text.count(f"<h3>Processor {number}</h3>") == 2 * (number in boards)
    assert ("the other processor saw no press" in text) == ("B2" in boards)
    assert "no operation in common" not in text
    assert "did not see the same" not in text


def test_a_report_does_not_hide_a_train_that_processor_1_missed():
    section = TwoProcessors()
    section.green()
    section.do("A1 track frozen", "A exit set", "A track occupied", then_ms=2500)
    first, second = (download(section.client(port)) for port in ("A1", "A2"))
    assert "may have missed a train" in html_report.render([first], UTC)
    page = html_report.render([first, second], UTC)
    tables = page.split('id="trains"')[1].split("</section>")[0].split("<h3>")[1:]
    assert [table.count(">–<") for table in tables] == [3, 2]  # departed, arrived, ended


@pytest.mark.parametrize(
    ("boards", "refusal"),
    [("A1 B2", "Download the same number"), ("A1 B1 A1", "two of the journals are of")],
)
def test_journals_that_cannot_be_merged_are_refused(command, journals, boards, refusal):
    paths = (journals / board for board in boards.split())
    assert refusal in command(None, "report", *paths, "-o", journals / "x.html", exit_status=2)
    assert not (journals / "x.html").exists()


def test_a_refused_accident_press_has_its_outcome(journals):
    merged = timeline.merge([files.read(journals / board) for board in ("A1", "B1")])
    restores = equipment_register.find_accident_restores(merged)
    assert [(r.count, r.outcome.record.kind == events.REFUSED) for r in restores] == [
        (1, False),
        (2, True),
    ]
