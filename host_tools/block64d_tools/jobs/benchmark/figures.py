"""Turns samples into the figures that are reported, and holds them against their targets."""

import statistics
from dataclasses import dataclass

from block64d.vital.settings import FRAME_BYTES
from block64d.vital.timing import STEADY_MS
from block64d_tools.boards.simulated.line import BITS_A_BYTE
from block64d_tools.jobs.benchmark.trials import Samples
from block64d_tools.language import tr

BAUD = 9600
SLOW_BAUD = 1200
RASTA_FRAME_BYTES = 46
LINE_PULSE_MS = 2000


@dataclass(frozen=True)
class Figure:
    key: str
    meaning: str
    value: float
    at_most: float | None = None
    at_least: float | None = None

    @property
    def missed(self) -> bool:
        return (self.at_most is not None and self.value > self.at_most) or (
            self.at_least is not None and self.value < self.at_least
        )


def wire_ms(frame_bytes: int, baud: int) -> float:
    return frame_bytes * BITS_A_BYTE * 1000 / baud


def measured(plain: Samples, loaded: Samples) -> list[Figure]:
    """Medians and the trend are of the plain trials, and each extreme is the worse of the two."""
    samples = Samples(**{name: own + vars(loaded)[name] for name, own in vars(plain).items()})
    lamp = tr("block button to far yellow")
    slow_lamp = tr("the same at {slow_baud} baud", slow_baud=SLOW_BAUD)
    scan = tr("work in one scan")
    median, worst = tr(", median"), tr(", worst")
    return [
        Figure(
            "button_to_far_lamp_ms_median",
            lamp + median,
            statistics.median(plain.far_lamp),
            at_most=1.15 * (STEADY_MS + wire_ms(FRAME_BYTES, BAUD)),
        ),
        Figure("button_to_far_lamp_ms_max", lamp + worst, max(samples.far_lamp), at_most=120),
        Figure(
            "button_to_far_lamp_ms_median_1200_baud",
            slow_lamp + median,
            statistics.median(plain.far_lamp_slow_line),
        ),
        Figure(
            "button_to_far_lamp_ms_max_1200_baud",
            slow_lamp + worst,
            max(samples.far_lamp_slow_line),
        ),
        Figure(
            "track_to_permit_off_ms_max",
            tr("track occupied to last permit edge") + worst,
            max(samples.track_to_permit_off),
            at_most=45,
        ),
        Figure(
            "track_clear_to_permit_ms_max",
            tr("track clear after a shunt to first permit edge") + worst,
            max(samples.track_clear_to_permit),
            at_most=1100,
        ),
        Figure(
            "link_loss_to_permit_off_ms_max",
            tr("line cut to last permit edge") + worst,
            max(samples.link_loss_to_permit_off),
            at_most=1500,
        ),
        Figure(
            "permit_gap_ms_max",
            tr("between two permit edges") + worst,
            max(samples.permit_gaps),
            at_most=15,
        ),
        Figure("scan_ms_median", scan + median, statistics.median(plain.scans)),
        Figure("scan_ms_max", scan + worst, max(samples.scans)),
        Figure(
            "flash_scan_ms_max",
            tr("a scan that writes to the flash") + worst,
            max(samples.flash_scans, default=0),
        ),
        Figure("frame_bytes", tr("frame on the wire"), max(samples.frames), at_most=32),
        Figure(
            "free_heap_bytes_min",
            tr("free heap after a collection, least"),
            min(samples.free_heap),
            at_least=70_000,
        ),
        Figure(
            "free_heap_bytes_per_train",
            tr("its trend over the later half of the trains"),
            _trend(plain.free_heap),
        ),
        Figure(
            "start_to_link_ms",
            tr("power on to link up"),
            max(samples.start_to_link),
            at_most=2500,
        ),
    ]


def measured_with_two(samples: Samples) -> list[Figure]:
    """One line serves both lanes, so a frame of each must cross it."""
    two = tr("two processors: ")
    median, worst = tr(", median"), tr(", worst")
    lamp, green = tr("block button to far yellow"), tr("block button to far green")
    at_most = 1.2 * (STEADY_MS + 2 * wire_ms(FRAME_BYTES, BAUD))
    rows = (
        (
            "button_to_far_lamp_ms_median",
            lamp + median,
            statistics.median(samples.far_lamp),
            at_most,
        ),
        ("button_to_far_lamp_ms_max", lamp + worst, max(samples.far_lamp), None),
        (
            "button_to_far_green_ms_median",
            green + median,
            statistics.median(samples.far_green),
            at_most,
        ),
        (
            "track_to_ktj_off_ms_max",
            tr("track occupied to KTJ's drive off") + worst,
            max(samples.track_to_permit_off),
            45,
        ),
        (
            "track_to_both_off_ms_max",
            tr("track occupied to both permits off") + worst,
            max(samples.track_to_last_lane_off),
            None,
        ),
        ("permit_gap_ms_max", tr("between two permit edges") + worst, max(samples.permit_gaps), 15),
    )
    return [
        *(
            Figure("two_processors_" + key, two + words, value, limit)
            for key, words, value, limit in rows
        ),
        Figure(
            "two_processors_free_heap_bytes_min",
            two + tr("free heap after a collection, least"),
            min(samples.free_heap),
            at_least=70_000,
        ),
    ]


def calculated() -> list[Figure]:
    def rasta(baud: int) -> Figure:
        return Figure(
            f"rasta_frame_ms_{baud}_baud",
            tr(
                "a RaSTA frame of {rasta_frame_bytes} bytes on the wire at {baud} baud",
                rasta_frame_bytes=RASTA_FRAME_BYTES,
                baud=baud,
            ),
            wire_ms(RASTA_FRAME_BYTES, baud),
        )

    def ours(baud: int) -> Figure:
        return Figure(
            f"debounce_and_frame_ms_{baud}_baud",
            tr("our limit at {baud} baud: debounce and one frame", baud=baud),
            STEADY_MS + wire_ms(FRAME_BYTES, baud),
        )

    pulse = tr("one line pulse of a relay 64D")
    return [
        ours(BAUD),
        ours(SLOW_BAUD),
        rasta(BAUD),
        rasta(SLOW_BAUD),
        Figure("relay_64d_pulse_ms", pulse, LINE_PULSE_MS),
    ]


def _trend(values: list[int]) -> float:
    """The slope once the heap has had time to fill with what stays."""
    later = values[len(values) // 2 :]
    return statistics.linear_regression(range(len(later)), later).slope
