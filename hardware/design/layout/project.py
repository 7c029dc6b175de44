"""The KiCad project's files, so that KiCad itself holds anyone who edits the board to the rules."""

import json
from collections import defaultdict
from itertools import combinations
from pathlib import Path

from ..netlist import Netlist
from .router import VIA_DIAMETER, VIA_DRILL
from .rules import CLEARANCE, EDGE_CLEARANCE, SIGNAL_WIDTH, clearance_of, domains, gap_between

FOLDER = Path(__file__).parents[2] / "board"
BOARD_FILE = "carrier.kicad_pcb"


def project_files(netlist: Netlist) -> dict[str, str]:
    return {"carrier.kicad_pro": _settings(netlist), "carrier.kicad_dru": _barriers(netlist)}


def _settings(netlist: Netlist) -> str:
    members = defaultdict(list)
    for net, domain in sorted(domains(netlist).items()):
        members[f"{domain}: {clearance_of(net, domain)} mm", clearance_of(net, domain)].append(net)
    sizes = {"track_width": SIGNAL_WIDTH, "via_diameter": VIA_DIAMETER, "via_drill": VIA_DRILL}
    classes = [
        {"name": name, "clearance": clearance, **sizes, "nets": nets}
        for (name, clearance), nets in [(("Default", CLEARANCE), []), *sorted(members.items())]
    ]
    limits = {
        "max_error": 0.02,
        "min_clearance": CLEARANCE,
        "min_copper_edge_clearance": EDGE_CLEARANCE,
        "min_hole_clearance": 0.3,
        "min_hole_to_hole": 0.5,
        "min_through_hole_diameter": VIA_DRILL,
        "min_track_width": SIGNAL_WIDTH,
        "min_via_annular_width": 0.15,
        "min_via_diameter": VIA_DIAMETER,
    }
    # KiCad skips these unless it is asked.
    checks = ("missing_courtyard", "npth_inside_courtyard", "pth_inside_courtyard")
    design = {"rules": limits, "rule_severities": dict.fromkeys(checks, "error")}
    settings = {
        "meta": {"filename": "carrier.kicad_pro", "version": 1},
        "board": {"design_settings": {"meta": {"version": 2}, **design}},
        "net_settings": {"meta": {"version": 2}, "classes": classes},
    }
    return json.dumps(settings, indent=2) + "\n"


def _barriers(netlist: Netlist) -> str:
    rules = [
        f'(rule "{one} to {other}"\n'
        f"  (condition \"A.NetClass == '{one}:*' && B.NetClass == '{other}:*'\")\n"
        f"  (constraint clearance (min {gap}mm)))\n"
        for one, other in combinations(sorted(set(domains(netlist).values())), 2)
        if (gap := gap_between(one, other))
    ]
    return "(version 1)\n" + "".join(rules)
