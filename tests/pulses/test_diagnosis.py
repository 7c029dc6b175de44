"""Each fault is made against the relay model. The doctor must name it and no other."""

import contextlib
import json
import re

import pytest

from block64d_tools.boards.pair import Line
from block64d_tools.boards.pulses.relay_set import MINUS, PLUS, RelayTime
from block64d_tools.boards.usb import ports
from block64d_tools.boards.usb.stepped_port import stepped_client
from block64d_tools.cli import main
from block64d_tools.formats.journal.files import read as read_journal
from block64d_tools.jobs.reports import equipment_register, timeline, trains
from tests.pulses.section import Section


@pytest.fixture
def section(request, monkeypatch):
    section = Section(getattr(request, "param", "B"))

    @contextlib.contextmanager
    def open_client(name):
        yield stepped_client(section.pair.usb(name), section.railway.run)

    monkeypatch.setattr(ports, "open_client", open_client)
    return section


@pytest.fixture
def say(capsys):
    def run(*words):
        main([*map(str, words), "--lang", "en"])
        return capsys.readouterr().out

    return run


@pytest.fixture
def faults(say):
    return lambda: re.findall(r"FAULT \[(\w+)\]", say("doctor", "A"))


def work_a_train(section, sender, receiver):
    section.do(f"{sender} press block", 6000)
    section.do(f"{receiver} press block", 4000)
    section.enter(sender)
    section.clear_the_station(sender)
    section.run(4000)
    section.arrive()
    section.do(f"{receiver} press restore", 4000)


def test_a_sound_line_is_healthy_even_while_it_is_worked(section, faults):
    assert faults() == []
    section.do("B press block")
    assert faults() == []


def test_a_dead_line(section, faults):
    section.railway.set_line(Line(cut_a_to_b=True, cut_b_to_a=True))
    section.do("A press block", 6000)
    section.do("A press block", 6000)
    assert faults() == ["dead_line"]
    section.railway.set_line(Line())
    section.do("A press block", 6000)
    assert faults() == []


def test_a_reversed_pair(section, faults):
    section.railway.set_line(Line(swapped=True))
    section.accident_restore()
    assert faults() == ["reversed_pair"]
    section.railway.set_line(Line())
    section.accident_restore()
    assert faults() == []


def test_a_missing_receipt(section, faults):
    section.pair.relay_sets["B"].times["HDJ"] = RelayTime(100, 150)  # too quick for FDJ
    section.do("A press block", 6000)
    assert section.lamps("B") == ("dark", "yellow")
    assert faults() == ["missing_receipt"]


def test_a_worn_capacitor(section, say):
    for relay in ("ZDJ", "FDJ"):
        section.pair.relay_sets["B"].times[relay] = RelayTime(100, 400)
    section.do("B press block", 4000)
    said = say("doctor", "A")
    assert re.findall(r"FAULT \[(\w+)\]", said) == ["short_pulses"]
    assert "600 ms, where 1000 ms count" in said


@pytest.mark.parametrize(
    ("polarities", "hum_hz", "words"),
    [([PLUS], 0, "one polarity"), ([PLUS, MINUS], 0, "both polarities"), ([], 25, "hum")],
)
def test_foreign_voltage(section, say, polarities, hum_hz, words):
    section.railway.set_line(Line(hum_hz=hum_hz))
    for polarity in polarities:
        section.pair.put_stray("A", polarity, 600_000)
    section.run(11_000 * len(polarities))
    assert re.findall(r"FAULT \[(\w+)\] [^:]*: (\w+ ?\w*)", say("doctor", "A")) == [
        ("foreign_voltage", words + " or" * (words == "hum"))
    ]


def test_the_status_shows_the_line_and_its_last_pulses(section, say):
    section.do("A press block", 6000)
    line = json.loads(say("status", "A", "--json"))["pulse_line"]
    request, receipt = line["latest"][-2:]
    assert (request["direction"], request["polarity"], request["signal"]) == (
        "sent",
        "plus",
        "request",
    )
    assert (receipt["direction"], receipt["polarity"]) == ("heard", "minus")
    assert request["length_ms"] == 2000
    assert receipt["length_ms"] == pytest.approx(2000, abs=10)
    said = say("status", "A")
    assert "Pulse sent, plus (2.00 s): request" in said
    assert "Baud" not in said


@pytest.mark.slow
@pytest.mark.parametrize("section", ["B", ""], indirect=True)
def test_the_report_tells_the_trains_and_accident_restores_apart(section, say, tmp_path):
    ours = [station for station in "AB" if station not in section.pair.relay_sets]
    for sender, receiver in ("AB", "AB", "BA"):
        work_a_train(section, sender, receiver)
    section.do("A press accident", 20_000)
    section.accident_restore("B")
    section.run(12_000)
    paths = [tmp_path / f"{station}.csv" for station in ours]
    for station in ours:
        say("clock", station)
    for station, path in zip(ours, paths, strict=True):
        say("journal", station, "-o", path)
    assert len(re.findall("pulse_sent|pulse_heard", paths[0].read_text("utf-8"))) == 3 * 5 + 5

    merged = timeline.merge([read_journal(path) for path in paths])
    assert merged.matches == 0
    found = trains.find_trains(merged)
    assert [(train.sender, train.ending) for train in found] == [
        (0, "restored"),
        (0, "restored"),
        (1, "restored"),
    ]
    restores = equipment_register.find_accident_restores(merged)
    own = [restore for restore in restores if restore.side == 0]
    done = [restore.outcome.record.kind in equipment_register.DONE for restore in own]
    assert done == [True, False, True]
    assert len(restores) == 3 + 2 * (len(ours) - 1)
    say("report", *paths, "-o", tmp_path / "report.html")
    assert "Pulse heard, minus" in (tmp_path / "report.html").read_text("utf-8")
