"""That the benchmark measures and reports. No figure of the firmware is held to a target here."""

import json

import pytest

from block64d_tools.cli import main
from block64d_tools.commands import benchmark
from block64d_tools.jobs.benchmark import figures
from block64d_tools.jobs.benchmark.trials import Samples


@pytest.fixture
def known_samples(monkeypatch):
    plain = Samples(
        far_lamp=[70, 72, 90],
        far_lamp_slow_line=[300, 310, 500],
        track_to_permit_off=[45],
        track_clear_to_permit=[1020],
        link_loss_to_permit_off=[1400],
        permit_gaps=[8],
        scans=[0.3, 0.4, 9],
        start_to_link=[1500],
        free_heap=[130_000, 125_000, 120_009, 119_999],
        frames=[32],
        journal_records=[20_000],
    )
    loaded = Samples(far_lamp=[100, 110, 121], free_heap=[69_999], permit_gaps=[7])
    two = Samples(
        far_lamp=[116],
        far_green=[116.1],
        track_to_permit_off=[40],
        track_to_last_lane_off=[50],
        permit_gaps=[9],
        free_heap=[90_000],
    )
    monkeypatch.setattr(benchmark, "_sample", lambda *_: (plain, loaded, two))


def test_missed_targets_are_named(known_samples, capsys):
    assert main(["benchmark", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["missed"] == [
        "button_to_far_lamp_ms_max",
        "free_heap_bytes_min",
        "two_processors_button_to_far_green_ms_median",
    ]
    assert report["button_to_far_lamp_ms_median"] == 72
    assert (report["permit_gap_ms_max"], report["cache_miss_cycles"]) == (8, 70)
    assert report["free_heap_bytes_per_train"] == -10
    assert report["calculated"]["rasta_frame_ms_9600_baud"] == 47.92


@pytest.mark.parametrize(("language", "word"), [("en", "MISSED"), ("zh", "未达标")])
def test_the_table_says_so_too(known_samples, capsys, language, word):
    assert main(["benchmark", "--lang", language]) == 0
    assert capsys.readouterr().out.count(word) == 3


def test_too_few_operations_are_refused(capsys):
    assert main(["benchmark", "--operations", "0"]) == 2
    assert "--operations" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.exhaustive
def test_a_short_run_measures_nothing_faster_than_is_possible(capsys):
    assert main(["benchmark", "--json", "--operations", "4"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["journal_records"] >= 20_000
    assert report["frame_bytes"] == 32
    assert report["status_answers"] > 50
    assert report["track_clear_to_permit_ms_max"] > 1000
    assert report["button_to_far_lamp_ms_median"] > 30 + figures.wire_ms(32, 9600)
    assert report["button_to_far_lamp_ms_median_1200_baud"] > 30 + figures.wire_ms(32, 1200)
    assert report["two_processors_button_to_far_green_ms_median"] > 30 + figures.wire_ms(64, 9600)
    assert 0 < report["scan_ms_median"] < report["scan_ms_max"] < report["flash_scan_ms_max"]
