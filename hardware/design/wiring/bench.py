"""The bench lead, and the loopback plug and the rig from the data of the commands that use them."""

from block64d_tools.jobs.bench import wiring

from .. import pico
from ..circuit.processor import BENCH_LEAD
from ..terminals import LABELS
from .harness import Cable, Device, End, Harness, Wire

_RESISTOR = f"{wiring.SERIES_OHMS / 1000:g} kΩ"
_THROUGH_RESISTORS = f"每根线串接 {_RESISTOR}  {_RESISTOR} in every wire"
_NUMBERING = "数字为 Pico 的物理引脚号\nNumbers are the Pico's physical pins"
_LINK_LABELS = {
    "link1_tx": "通道1 发 Link 1 TX",
    "link1_rx": "通道1 收 Link 1 RX",
    "link2_tx": "通道2 发 Link 2 TX",
    "link2_rx": "通道2 收 Link 2 RX",
}
# In the holes of lane 2's relay, which cannot then be fitted.
BENCH_LINKS = (("33", "34"), ("43", "44"))


def lead() -> Harness:
    harness = Harness(
        "试验连线  Bench lead\n"
        "载板只装处理器1；不得用于行车  The carrier with processor 1 alone. Never for trains"
    )
    names = {"line_out": "发正脉冲 Send +", "send_minus": "发负脉冲 Send -"} | LABELS
    socket = {pico.carrier_pin(2, signal): names[signal] for signal in BENCH_LEAD.values()}
    socket[pico.pin_named("GND")] = "GND"
    header = {str(pin): label for pin, label in enumerate(socket.values(), start=1)}
    harness.devices["J1501"] = Device("试验排针 Bench header", header)
    harness.devices["A2001"] = Device(
        "处理器2的空插座 Processor 2's empty socket", socket, _NUMBERING
    )
    wires = [
        Wire(End("J1501", near), End("A2001", far), "BK" if label == "GND" else "YE")
        for near, (far, label) in zip(header, socket.items(), strict=True)
    ]
    harness.devices["K2301"] = Device(
        "不装继电器，短接其焊孔 No relay: link its holes",
        dict.fromkeys(("33", "43"), "至 To K1301"),
    )
    harness.devices["K2301 "] = Device(
        "同上 The same", {"34": "KZ", "44": "KF"}, "11、12 不得短接\nNever link 11 to 12"
    )
    links = [Wire(End("K2301", heel), End("K2301 ", front), "RD") for heel, front in BENCH_LINKS]
    harness.cables += [Cable("杜邦线 Jumper wires", wires), Cable("短接线 Wire links", links)]
    return harness


def plug() -> Harness:
    harness = Harness(
        "环回插头  Loopback plug\n"
        "仅用于从载板上取下的 Pico；先进入维护状态，再插上\n"
        "For a Pico off its carrier. Enter maintenance first, then plug it on"
    )
    pairs = wiring.PLUG_INPUT_OF_OUTPUT | wiring.PLUG_RX_OF_TX
    harness.devices["Outputs"] = Device("Pico 的输出 Its outputs", _pins(list(pairs)), _NUMBERING)
    harness.devices["Inputs"] = Device(
        "同一 Pico 的输入 The same Pico's inputs", _pins(list(pairs.values()))
    )
    wires = [
        Wire(_end("Outputs", source), _end("Inputs", target), "YE", _RESISTOR)
        for source, target in pairs.items()
    ]
    harness.cables.append(Cable(_THROUGH_RESISTORS, wires))
    return harness


def rig() -> Harness:
    harness = Harness("试验台  Rig\n两块 Pico 均不装载板，由 USB 供电  Two bare Picos, on USB")
    reset, run = f"GP{wiring.RIG_RESET_GP}", "RUN"
    ground = pico.pin_named("GND")
    signals = _pins([*wiring.RIG_PIN_TO_PIN, *wiring.RIG_CROSSED])
    rig_pins = signals | {pico.pin_named(reset): f"{reset} 复位 Reset", ground: "GND"}
    own_pins = signals | {pico.pin_named(run): f"{run} 复位 Reset", ground: "GND"}
    harness.devices["Rig"] = Device("试验用 Pico  The rig's Pico", rig_pins, _NUMBERING)
    harness.devices["Instrument"] = Device("被测闭塞机 Under test", own_pins)
    straight = [
        Wire(_end("Rig", signal), _end("Instrument", signal), "YE", _RESISTOR)
        for signal in wiring.RIG_PIN_TO_PIN
    ]
    plain = [
        Wire(_end("Rig", own), _end("Instrument", its), "GN")
        for own, its in wiring.RIG_CROSSED.items()
    ]
    plain += [
        Wire(End("Rig", pico.pin_named(reset)), End("Instrument", pico.pin_named(run)), "OG"),
        Wire(End("Rig", ground), End("Instrument", ground), "BK"),
    ]
    harness.cables += [Cable(_THROUGH_RESISTORS, straight), Cable("直连 Plain wires", plain)]
    return harness


def _pins(signals: list[str]) -> dict[str, str]:
    labels = LABELS | _LINK_LABELS
    return {pico.signal_pin(each): f"{pico.gp_name(each)} {labels[each]}" for each in signals}


def _end(device: str, signal: str) -> End:
    return End(device, pico.signal_pin(signal))
