"""Today's firmware beside the released one, and installed over it."""

import json

import pytest

from block64d.installation import MANIFEST_FILE, digest
from block64d.vital import events
from block64d_tools.boards.install.bundle import MAIN_FILE, station_bundle
from block64d_tools.boards.pair import Line
from block64d_tools.jobs.diagnostics.findings import diagnose
from block64d_tools.jobs.diagnostics.observation import observe
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests import released
from tests.rp2040.board_files import files_on, install
from tests.rp2040.working import Section

pytestmark = pytest.mark.slow


def put_released_on(section, station, rules="border"):
    board = section.boards[station]
    board.flash.set_image(released.installed_image(scenario_stations(rules)[station]))
    main = (released.tree() / "firmware" / MAIN_FILE).read_bytes()
    assert json.loads(files_on(board)[MANIFEST_FILE])["files"][MAIN_FILE] == digest(main)


def work_a_train(section, sender, receiver):
    section.green(sender)
    assert section.read(receiver).items() >= {"receive": "green", "permit": "no"}.items()
    section.depart(sender)
    assert section.read(sender)["permit"] == "no"
    section.arrive(receiver)
    section.run(1500)
    for station in "AB":
        section.wait_for(station, depart="dark", receive="dark", permit="no", alarm="dark")


@pytest.mark.exhaustive
def test_a_neighbour_too_old_to_check_the_section_keeps_the_link_down_at_both_ends():
    with Section({"section": "checked"}) as section:
        put_released_on(section, "B")
        section.do("A power on", "B power on", "A press accident", "B press accident", then_ms=2500)
        for station in "AB":
            assert section.read(station)["depart"] == "red"
            assert not section.client(station).status().link_up
        faults = [found for found in diagnose(observe(section.client("A"))) if found.is_fault]
        assert [found.code for found in faults] == ["different_section"]


# A has priority and gives the accident restore, so each version has that part once.
@pytest.mark.parametrize(("rules", "older"), [("border", "A"), ("vietnam", "B")])
def test_a_train_runs_each_way_between_the_versions(rules, older):
    with Section({"rules": rules}) as section:
        put_released_on(section, older, rules)
        section.start()
        since_ms = section.now_ms
        work_a_train(section, "A", "B")
        work_a_train(section, "B", "A")
        assert section.alarms_since(since_ms) == []


@pytest.mark.exhaustive
def test_the_doctor_judges_the_released_firmware():
    with Section() as section:
        put_released_on(section, "A")
        section.start()
        assert diagnose(observe(section.client("A"))) == []
        section.set_line(Line(delay_ms=900))
        section.run(3000)
        assert [found.code for found in diagnose(observe(section.client("A")))] == ["delayed_line"]


def test_an_upgrade_leaves_only_todays_files_and_keeps_the_journal():
    with Section() as section:
        put_released_on(section, "A")
        section.start()
        work_a_train(section, "A", "B")
        before = list(section.client("A").records())
        assert events.PERMIT_ON in [record.kind for record in before]

        section.do("A service off", "A case open")
        bundle = station_bundle(scenario_stations()["A"])
        assert install(section.boards["A"], bundle) == {}
        files = files_on(section.boards["A"])
        assert {name: files[name] for name in files if not name.startswith("journal/")} == bundle

        section.do("A power off", "A power on")
        section.wait_for("A", depart="red")
        client = section.client("A")
        after = list(client.records())
        assert after[: len(before)] == before
        assert [record.kind for record in after].count(events.INSTALLED) == 2
        assert client.status().accidents == 1
