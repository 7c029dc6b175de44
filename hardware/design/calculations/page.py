"""All the figures, as a Markdown page."""

from ..netlist import Netlist
from ..tables import table
from . import channels, power, pulse_line
from .figure import Figure

_INTRODUCTION = """# The carrier's figures

`make hardware` writes this page from the values in `carrier.net`, by the code in
[calculations](../design/calculations). Each figure is the worst over the supply's range. It rests
on ratings of which the [bill of materials](bill-of-materials.csv) marks many as not confirmed.
Nothing here was measured."""
_SECTIONS = (
    ("Inputs", "Calculated. Leakage is from the input's wire to 0 V.", channels.inputs),
    ("Drivers", "Calculated.", channels.drivers),
    ("Links", "Calculated.", channels.links),
    ("The 3.3 V supplies", "Calculated. The limit is half of what a Pico offers.", power.budgets),
    (
        "Fuses",
        "Calculated from the maker's opening times, with every load on at once and both lines "
        "shorted. A fuse may carry 210 % for two minutes, so a diode behind it must stand that.",
        power.fuses,
    ),
    (
        "Hearing on the pulse line",
        "Simulated in ngspice. The limits are a JPXC-1000's, with 15 % allowed on its 1 kΩ.",
        pulse_line.heard,
    ),
    (
        "Sending on the pulse line",
        f"Simulated in ngspice, {pulse_line.REST_S} s after another pulse, with the pins stuck.",
        pulse_line.sent,
    ),
)


def failed_figures(netlist: Netlist) -> list[Figure]:
    return [each for _, _, figures in _SECTIONS for each in figures(netlist) if not each.passed]


def calculations_page(netlist: Netlist) -> str:
    parts = [_INTRODUCTION]
    for title, method, figures in _SECTIONS:
        rows = table(["What", "Figure", "Limit"], map(_row, figures(netlist)))
        parts.append(f"## {title}\n\n{method}\n\n{rows}")
    return "\n\n".join(parts) + "\n"


def _row(figure: Figure) -> list[str]:
    def amount(value: float) -> str:
        places = 0 if value >= 100 else 1 if value >= 3 else 2
        return f"{value:.{places}f} {figure.unit}"

    limits = (("at least", figure.least), ("at most", figure.most))
    shown = amount(figure.value) if figure.passed else f"**{amount(figure.value)}: FAILS**"
    return [
        figure.name,
        shown,
        ", ".join(f"{word} {amount(v)}" for word, v in limits if v is not None),
    ]
