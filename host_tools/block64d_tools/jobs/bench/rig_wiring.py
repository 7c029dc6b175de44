"""Walks the wires between the rig and an instrument in maintenance."""

from collections.abc import Mapping

from block64d.vital.pins import DEFAULT_PINS, INPUTS, OUTPUTS
from block64d_tools.errors import UserError
from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.checks import Check
from block64d_tools.jobs.bench.pin_names import pin_name
from block64d_tools.jobs.bench.wires import LAMPS, End, Probe, Wire, missing_witnesses, walk
from block64d_tools.jobs.bench.wiring import (
    RIG_CROSSED,
    RIG_GP_OF_SPARE_GP,
    RIG_PIN_TO_PIN,
    RIG_RESET_GP,
)
from block64d_tools.language import tr, tr_in

_PIN_TO_PIN = [DEFAULT_PINS[name] for name in RIG_PIN_TO_PIN]


def let_go(rig: BenchBoard) -> None:
    """Open every contact and release RUN, so that the instrument runs and can be stopped."""
    rig.load("probe")
    gps = [*_PIN_TO_PIN, *(DEFAULT_PINS[name] for name in RIG_CROSSED), RIG_RESET_GP]
    gps += RIG_GP_OF_SPARE_GP.values()
    # A pull-down, which each pin has after a start, would fight the instrument's pull-ups.
    rig.call("set_pins", dict.fromkeys(gps, "pull-up"))
    if Probe().low([_reset_end(rig)]):
        finding = tr("stuck low, so the instrument cannot run")
        hint = tr(": is the instrument powered?")
        raise UserError(f"{_reset_wire(rig)}: {finding}{hint}", 1)


def refuse_unwired_pins(pins: Mapping[str, int]) -> None:
    """`pins` is the station's own map, which may differ from the one that the rig is wired for."""
    unwired = [name for name in INPUTS + OUTPUTS if name in pins and not _is_wired(name, pins)]
    unwired += [name for name in RIG_CROSSED if pins.get(name) not in (None, DEFAULT_PINS[name])]
    if unwired:
        names = ", ".join(pin_name(pins[name], name) for name in unwired)
        raise UserError(
            tr(
                "the station file has moved pins to where the rig cannot work them: {names}.",
                names=names,
            ),
            1,
        )


def _is_wired(name: str, pins: Mapping[str, int]) -> bool:
    if name in ("section", "bypass") and pins[name] in RIG_GP_OF_SPARE_GP:
        return RIG_GP_OF_SPARE_GP[pins[name]] != pins.get("link2_tx")
    return pins[name] in _PIN_TO_PIN


def rig_gp(instruments_gp: int) -> int:
    """The rig's end of the wire to a contact or an output."""
    return RIG_GP_OF_SPARE_GP.get(instruments_gp, instruments_gp)


def check_rig_wiring(
    rig: BenchBoard, instrument: BenchBoard, pins: Mapping[str, int]
) -> list[Check]:
    """Raises UserError unless the two are wired together. Closes `instrument`, and resets it."""
    instrument.load("probe")
    wires = _wires(rig, instrument, pins)
    if missing := missing_witnesses(wires):
        problem = tr(
            "the instrument on {name} is not wired to the rig, so it may be in a live panel. No "
            "output was switched on, and nothing was tested. Check the ground wire, and these, "
            "which were not found:",
            name=instrument.name,
        )
        raise UserError("\n  ".join([problem, *map(str, missing)]), 1)
    checks = walk(wires)
    sound = [wire for wire in wires if checks[wire].verdict == "PASS"]
    lamps = (wire for wire in sound if wire.source.function.startswith(LAMPS))
    return [*checks.values(), _check_reset(rig, instrument, next(lamps, None))]


def _wires(rig: BenchBoard, instrument: BenchBoard, pins: Mapping[str, int]) -> list[Wire]:
    def on_rig(name: str) -> End:
        return End(rig, rig_gp(pins[name]), name, is_rig=True)

    def on_instrument(name: str) -> End:
        return End(instrument, pins[name], name)

    wires = [Wire(on_rig(name), on_instrument(name)) for name in INPUTS if name in pins]
    wires += [Wire(on_instrument(name), on_rig(name)) for name in OUTPUTS]
    for own, its in RIG_CROSSED.items():
        if its in pins:
            ends = on_rig(own), on_instrument(its)
            wires.append(Wire(*ends) if own.endswith("_tx") else Wire(*reversed(ends)))
    return wires


def _check_reset(rig: BenchBoard, instrument: BenchBoard, witness: Wire | None) -> Check:
    """A reset shows as the fall of an output that was high."""
    subject = _reset_wire(rig)
    if witness is None:
        return Check("SKIP", subject, tr("no sound lamp wire to see it by"))
    probe = Probe()
    probe.arrange({witness.sink: "pull-down", witness.source: "high"})
    instrument.close()
    probe.arrange({_reset_end(rig): "low"})
    has_fallen = probe.low([witness.sink])
    probe.arrange({_reset_end(rig): "pull-up"})
    if has_fallen:
        return Check("PASS", subject, tr("sound"))
    return Check("FAIL", subject, tr_in("wire", "open"))


def _reset_end(rig: BenchBoard) -> End:
    return End(rig, RIG_RESET_GP, "reset", is_rig=True)


def _reset_wire(rig: BenchBoard) -> str:
    return f"{_reset_end(rig)} -> " + tr("RUN (pin 30)")
