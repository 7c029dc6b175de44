"""What is mutated, and which tests must notice. Each layer answers to its own quick tests."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
FIRMWARE = ROOT / "firmware/block64d"
VITAL = FIRMWARE / "vital"


class Layer(NamedTuple):
    files: str  # patterns under VITAL
    tests: str  # beginnings of pytest's ids
    only: str = ""  # a regular expression for the mutants' names


LAYERS = (
    Layer("block/*.py", "tests/firmware/test_block tests/firmware/section/test_rules.py"),
    Layer(
        "link/*.py",
        "tests/firmware/link/test_frame.py tests/firmware/link/test_link_alone.py "
        "tests/firmware/section/test_link.py",
    ),
    Layer("link/pulses/*.py", "tests/firmware/pulses"),
    Layer("contacts.py", "tests/firmware/test_contacts.py"),
    Layer(
        "instrument.py accident_gate.py rule_timers.py timers.py timing.py outputs.py",
        "tests/firmware/test_scan.py tests/firmware/test_outputs.py "
        "tests/firmware/section/test_times.py tests/firmware/pulses/test_sending.py::test_the_ "
        "tests/firmware/twin/test_automatic_offer.py tests/firmware/twin/test_lanes.py",
    ),
    Layer(
        "twin/*.py",
        " ".join(
            f"tests/firmware/twin/test_{name}.py"
            for name in ("automatic_offer", "comparison", "presses", "twin", "wire")
        ),
    ),
    Layer("section/*.py", "tests/firmware/section/"),
    Layer("state_check.py", "tests/firmware/test_state_check.py"),
    Layer(
        "settings.py",
        "tests/firmware/link/test_link_page.py::test_the_timings "
        "tests/firmware/link/test_time_out_setting.py::test_the_timings "
        "tests/firmware/pulses/test_sending.py::test_the_times",
        r"_ms\b",
    ),
)
# For every method named check_word, whatever its layer.
CHECK_WORD_TESTS = (
    "tests/firmware/test_state_check.py tests/firmware/test_check_words.py "
    "tests/firmware/pulses/test_sending.py::test_every_variable "
    "tests/firmware/twin/test_lanes.py::test_each_variable"
)
