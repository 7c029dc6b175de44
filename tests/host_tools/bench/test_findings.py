from pathlib import Path

import pytest

from block64d.vital.pins import DEFAULT_PINS
from block64d_tools import language
from block64d_tools.jobs.bench.channel_check import byte_errors
from block64d_tools.jobs.bench.pin_names import pin_name
from block64d_tools.jobs.bench.wiring import PLUG_INPUT_OF_OUTPUT, PLUG_RX_OF_TX

SENT = bytes(range(256))


@pytest.mark.parametrize(
    ("heard", "errors"),
    [
        (SENT, 0),
        (SENT[:10] + SENT[11:], 1),
        (b"\0" + SENT, 1),
        (SENT[:10] + b"xy" + SENT[12:], 2),
        (SENT[:200], 56),
        (b"\xff" * 512, 256),
    ],
)
def test_byte_errors_count_damage_loss_and_additions(heard, errors):
    assert byte_errors(SENT, heard) == errors


def test_pins_are_placed_as_on_the_pico():
    language.choose("zh")
    grounds_and_run = {3, 8, 13, 18, 23, 28, 30, 33}
    places = [place for place in range(1, 35) if place not in grounds_and_run]
    place_of = dict(zip(sorted(set(DEFAULT_PINS.values())), places, strict=True))
    for name, gp in DEFAULT_PINS.items():
        assert pin_name(gp, name).endswith(f" {name}（{place_of[gp]} 脚）")


def test_the_manual_shows_the_plug_as_it_is_tested():
    language.choose("en")
    manual = (Path(__file__).parents[3] / "docs" / "bench.md").read_text("utf-8")
    for ends in (PLUG_INPUT_OF_OUTPUT | PLUG_RX_OF_TX).items():
        cells = [(n, DEFAULT_PINS[n], pin_name(DEFAULT_PINS[n], n).split()[-1][:-1]) for n in ends]
        assert "| {} | {} | {} | {} | {} | {} |".format(*cells[0], *cells[1]) in manual
