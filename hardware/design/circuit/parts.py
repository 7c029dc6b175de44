"""The catalogue: every kind of part on the carrier, with the ratings that the design relies on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Item:
    """Something to order. A rating is confirmed only if it was read in the source named with it."""

    maker: str
    part_number: str
    description: str
    unconfirmed: str
    confirmed: str = ""


@dataclass(frozen=True)
class Kind:
    symbol: str
    footprint: str
    value: str
    item: Item
    # Bought with each part, but not in the netlist.
    accessories: tuple[Item, ...] = ()


# Symbols that KiCad 6 lacks; kicad.py defines them.
OWN_LIBRARY = "block64d"

_SOT223 = "Package_TO_SOT_SMD:SOT-223-3_TabPin2"
_METRIC = {"0805": "2012", "1206": "3216", "1210": "3225", "2512": "6332"}
RESISTOR_WATTS = {"0805": 0.125, "1206": 0.25, "2512": 1}


def _chip(letter: str, size: str) -> str:
    library = {"R": "Resistor", "C": "Capacitor"}[letter]
    return f"{library}_SMD:{letter}_{size}_{_METRIC[size]}Metric"


def resistor(value: str, size: str = "0805") -> Kind:
    """A 1 % chip resistor. The value is written as 330 or 4.7k."""
    whole, _, fraction = value.removesuffix("k").partition(".")
    code = whole + ("K" if value.endswith("k") else "R") + fraction
    packing = "FK" if size == "2512" else "FR"
    rating = f"1 %, {RESISTOR_WATTS[size]} W"
    item = Item("Yageo", f"RC{size}{packing}-07{code}L", "电阻 Resistor", rating)
    return Kind("Device:R", _chip("R", size), value, item)


def _pulse_resistor(value: str, code: str) -> Kind:
    item = Item("Vishay", f"CRCW2512{code}FKEGHP", "抗浪涌电阻 Pulse-proof resistor", "1 %, 1.5 W")
    return Kind("Device:R", _chip("R", "2512"), value, item)


def _ceramic(value: str, part_number: str, rating: str, size: str = "0805") -> Kind:
    item = Item("Murata", part_number, "陶瓷电容 Ceramic capacitor", f"10 %, {rating}")
    return Kind("Device:C", _chip("C", size), value, item)


def fuse(amperes: float) -> Kind:
    code = f"0{amperes * 1000:.0f}" if amperes < 1 else f"1{amperes * 100:.0f}"
    return Kind(
        "Device:Fuse",
        "Fuse:Fuseholder_TR5_Littelfuse_No560_No460",
        f"T{amperes:g}A",
        Item(
            "Littelfuse",
            f"372{code}0411",
            "熔断器 Fuse, TR5",
            "the packing code, for short leads; what it breaks on direct current",
            "time-lag; opening times from 150 to 1000 %; breaks 35 A at 250 V AC "
            "(372 series data sheet, 2018)",
        ),
        (Item("Littelfuse", "No. 560", "熔断器座 Fuse holder", "its full order number"),),
    )


def zener(volts: float) -> Kind:
    code = f"{volts:g}".replace(".", "V")
    item = Item("onsemi", f"MMSZ{code}T1G", "稳压管 Zener diode", f"{volts:g} V, 5 %, 0.5 W")
    return Kind("Device:D_Zener", "Diode_SMD:D_SOD-123", f"{volts:g}V", item)


def _suppressor(part_number: str, package: str, rating: str) -> Kind:
    """One whose number ends in CA works both ways. The others are diodes the other way."""
    symbol = "Device:D_TVS" if part_number.endswith("CA") else "Device:D_Zener"
    item = Item("Littelfuse", part_number, "瞬态抑制管 Surge suppressor", rating)
    return Kind(symbol, f"Diode_SMD:D_{package}", part_number, item)


# By family: KiCad's library, the header's name in it, and the plug's type.
_PHOENIX = {
    "MC 3.5": ("MC", "MC_1,5_{}-G-3.5", "MC 1,5/{}-ST-3,5"),
    "MC 3.81": ("MC", "MC_1,5_{}-G-3.81", "MC 1,5/{}-ST-3,81"),
    "MC 5.08": ("MC_HighVoltage", "MC_1,5_{}-G-5.08", "MC 1,5/{}-ST-5,08"),
    "MSTB 5.08": ("MSTB", "MSTBA_2,5_{}-G-5,08", "MSTB 2,5/{}-ST-5,08"),
    "GMSTB 7.62": ("GMSTB", "GMSTBA_2,5_{}-G-7,62", "GMSTB 2,5/{}-ST-7,62"),
}
_HEADER_NUMBERS = {
    "MC 3.5": {5: "1844249", 7: "1844265", 8: "1844278", 10: "1844294", 12: "1844317"},
    "MC 3.81": {8: "1803332", 14: "1803390"},
    "MC 5.08": {4: "1836202"},
    "MSTB 5.08": {2: "1757242", 4: "1757268"},
    "GMSTB 7.62": {4: "1766259"},
}
_CODING = {
    "MC": Item("Phoenix Contact", "1734634", "鉴别销 Coding pieces CP-MSTB", "fit an MC header"),
    "MSTB": Item(
        "Phoenix Contact", "1734401", "鉴别片 Coding pieces CR-MSTB", "fit an MSTBA header"
    ),
}


def terminal(family: str, poles: int, coded: bool) -> Kind:
    library, header, plug = _PHOENIX[family]
    series, pitch = family.split()
    name = f"PhoenixContact_{header.format(poles)}_1x{poles:02}_P{float(pitch):.2f}mm_Horizontal"
    plug_item = Item(
        "Phoenix Contact", plug.format(poles), f"插头 Screw plug, {poles} poles", "its type"
    )
    return Kind(
        f"Connector_Generic:Conn_01x{poles:02}",
        f"Connector_Phoenix_{library}:{name}",
        f"{family} x{poles}",
        Item(
            "Phoenix Contact",
            _HEADER_NUMBERS[family][poles],
            f"插座 Header, {poles} poles",
            "",
            "order number, pitch, at least 8 A and 160 V (KiCad's footprint library)",
        ),
        (plug_item, _CODING[series]) if coded else (plug_item,),
    )


def _converter(model: str, output: str, source: str) -> Kind:
    """The 48 V model, because its input range takes in the suppressors' clamping voltage."""
    ratings = f"18 to 75 V in; {output} out; 1.5 kV isolation"
    return Kind(
        f"Converter_DCDC:TMR2-{model}WI",
        "Converter_DCDC:Converter_DCDC_TRACO_TMR-2xxxxWI_THT",
        f"TMR 2-{model}WI",
        Item(
            "Traco Power",
            f"TMR 2-{model}WI",
            "隔离电源 Isolated converter",
            "runs with pin 3 open; least load; stands a shorted output",
            f"{ratings} ({source})",
        ),
    )


PICO = Kind(
    f"{OWN_LIBRARY}:Pico",
    f"{OWN_LIBRARY}:Pico",
    "Pico",
    Item(
        "Raspberry Pi",
        "SC0917",
        "主控板 Pico H, with headers",
        "300 mA from the 3V3 pin",
        "VSYS 1.8 to 5.5 V, and may be fed through a Schottky diode beside USB (data sheet, 4.5)",
    ),
    (Item("Sullins", "PPTC201LFBN-RC", "排母 Socket strip, 1 x 20", "2.54 mm pitch"),) * 2,
)
RELAY = Kind(
    f"{OWN_LIBRARY}:G7SA-3A1B",
    f"{OWN_LIBRARY}:Omron_G7SA_4_poles",
    "G7SA-3A1B DC12",
    Item(
        "Omron",
        "G7SA-3A1B DC12",
        "强制导向继电器 Relay with force-guided contacts",
        "12 V coil of 400 Ω ± 15 %; operates and releases within 20 ms; contacts 1 mA to 6 A; "
        "terminal numbers and their places",
        "EN 50205 class A; 3 NO and 1 NC; operates by 75 %, releases by 10 %, at most 110 %; "
        "360 mW (data sheet, edition that lists only the 24 V coil)",
    ),
)
SENDING_RELAY = Kind(
    "Relay:G2RL-2-DC24",
    "Relay_THT:Relay_DPDT_Omron_G2RL",
    "G2RL-2 DC24",
    Item(
        "Omron",
        "G2RL-2 DC24",
        "继电器 Relay, two changeover contacts",
        "switches up to 300 V DC; breaks 0.2 A at 130 V DC into a relay's coil",
        "coil of 1,440 Ω ± 10 %; operates by 70 %; 10 mm from coil to contacts (data sheet)",
    ),
)
CONVERTER = _converter("4811", "5 V, 400 mA", "data sheet, 2020")
LINK_CONVERTER = _converter("4810", "3.3 V, 500 mA", "KiCad's symbol library")
OPTO = Kind(
    "Isolator:TLP291",
    "Package_SO:SOIC-4_4.55x2.6mm_P1.27mm",
    "TLP291",
    Item(
        "Toshiba",
        "TLP291(GB,SE",
        "光耦 Optocoupler",
        "transfer ratio at most 600 %; when old, still 50 % at 4 mA and 20 % at 2 mA; "
        "LED dark below 0.9 V, and 1.3 V at most",
        "80 V; 3.75 kV; 5 mm creepage; transfer ratio at least 100 % at 5 mA; pins "
        "(the TLP291's data sheet, 2019)",
    ),
)
PHOTORELAY = Kind(
    "Relay_SolidState:TLP175A",
    "Package_SO:MFSOP6-4_4.4x3.6mm_P1.27mm",
    "TLP175A",
    Item(
        "Toshiba",
        "TLP175A",
        "光继电器 Photorelay",
        "LED dark below 0.9 V, and 1.3 V at 2 mA at most",
        "60 V; 100 mA; 50 Ω; closes by 1 mA; LED 30 mA and 5 V reversed; 3.75 kV; pins "
        "(data sheet, 2017)",
    ),
)
TRANSCEIVER = Kind(
    "Interface_UART:ADM2484E",
    "Package_SO:SOIC-16W_7.5x10.3mm_P1.27mm",
    "ADM2484E",
    Item(
        "Analog Devices",
        "ADM2484EBRWZ",
        "隔离收发器 Isolated RS-422 transceiver",
        "3.3 V on the line side, and at most 250 mA into a short; 2 mA on the logic side",
        "RS-422, full duplex; 500 kbit/s; 5 kV; fail-safe receiver; thermal shutdown (data sheet)",
    ),
)
TWIN_ISOLATOR = Kind(
    "Isolator:ISO7321FC",
    "Package_SO:SOIC-8_3.9x4.9mm_P1.27mm",
    "ISO7321FC",
    Item(
        "Texas Instruments",
        "ISO7321FCDR",
        "数字隔离器 Digital isolator",
        "3.3 V and 5 mA a side; 3 kV; its output is low while the other side has no supply",
        "one channel each way; 25 Mbit/s; fails low (KiCad's symbol library)",
    ),
)
CLOCK = Kind(
    "Timer_RTC:DS3231M",
    "Package_SO:SOIC-16W_7.5x10.3mm_P1.27mm",
    "DS3231SN",
    Item(
        "Analog Devices",
        "DS3231SN#",
        "时钟 Clock",
        "pins 5 to 12 go to ground",
        "works at -40 to 85 °C (data sheet); same footprint as the DS3231M (that one's data sheet)",
    ),
)
BATTERY = Kind(
    "Device:Battery_Cell",
    "Battery:BatteryHolder_Keystone_3000_1x12mm",
    "CR1220",
    Item("Keystone", "3000", "电池座 Cell holder", "for one CR1220"),
    (Item("Panasonic", "CR1220", "电池 Lithium cell", "3 V"),),
)
PROTECTED_SWITCH = Kind(
    "Device:Q_NMOS_GDS",
    _SOT223,
    "ZXMS6004DG",
    Item(
        "Diodes",
        "ZXMS6004DGTA",
        "自保护开关 Protected switch",
        "pins, with the tab at the drain; input 3 to 6 V and at most 0.4 mA; limits by 2.2 A",
        "60 V; 1.3 A; 0.5 Ω; limits its current, and shuts down when hot (the DGQ's data sheet)",
    ),
)
SMALL_MOSFET = Kind(
    "Transistor_FET:2N7002",
    "Package_TO_SOT_SMD:SOT-23",
    "2N7002",
    Item(
        "onsemi", "2N7002LT1G", "场效应管 MOSFET", "60 V; 115 mA; gate 20 V, threshold 1 to 2.5 V"
    ),
)
P_MOSFET = Kind(
    "Device:Q_PMOS_GDS",
    _SOT223,
    "IRFL9110",
    Item(
        "Vishay",
        "IRFL9110TRPBF",
        "场效应管 P-channel MOSFET",
        "gate 20 V; threshold at least 2 V",
        "100 V; 1.1 A; threshold at most 4 V (a distributor's extract of the data sheet)",
    ),
)
DARLINGTON = Kind(
    "Device:Q_NPN_Darlington_BCE",
    "Package_TO_SOT_SMD:TO-252-2",
    "MJD122",
    Item(
        "onsemi",
        "MJD122T4G",
        "达林顿管 NPN Darlington",
        "about 8 kΩ and 120 Ω from base to emitter; gain at least 1000 (as in ST's data sheet)",
        "100 V; 8 A, 16 A peak; base resistors built in; pins (data sheet)",
    ),
)
PNP = Kind(
    "Device:Q_PNP_BCE",
    _SOT223,
    "BCP53-16",
    Item("onsemi", "BCP53-16T1G", "三极管 PNP", "80 V; 1 W; gain at least 60 from 5 to 40 mA"),
)
SUPPLY_DIODE = Kind(
    "Device:D_Schottky_AAK",
    "Package_TO_SOT_SMD:TO-277A",
    "V8P10",
    Item(
        "Vishay",
        "V8P10-M3/86A",
        "肖特基二极管 Schottky diode",
        "100 V; 8 A; 0.6 V at 2 A",
        "pins 1 and 2 are the anode (data sheets of others in its package)",
    ),
)
SCHOTTKY = Kind(
    "Device:D_Schottky",
    "Diode_SMD:D_SMB",
    "STPS3H100",
    Item(
        "STMicroelectronics",
        "STPS3H100U",
        "肖特基二极管 Schottky diode",
        "",
        "100 V; 3 A, 75 A surge; leaks at most 1 µA at 25 °C (data sheet, revision 3)",
    ),
)
SMALL_DIODE = Kind(
    "Device:D",
    "Diode_SMD:D_SOD-123",
    "1N4148W",
    Item("Diodes", "1N4148W-7-F", "二极管 Diode", "100 V; 150 mA"),
)
SUPPLY_TVS = _suppressor("SMCJ30CA", "SMC", "stands 30 V either way; clamps at 48.4 V; 1.5 kW")
KTJ_TVS = _suppressor("SMBJ33CA", "SMB", "stands 33 V either way; 600 W")
RAIL_TVS = _suppressor("SMBJ30A", "SMB", "stands 30 V; clamps at 48.4 V; 600 W")
POLE_TVS = _suppressor("SMF30A", "SOD-123F", "stands 30 V; clamps at 48.4 V; 200 W")
HEARING_CLAMP = _suppressor("SMBJ5.0CA", "SMB", "conducts from 6.4 to 7.3 V; 1.1 W without end")
LINE_TVS = Kind(
    "Diode:SM712_SOT23",
    "Package_TO_SOT_SMD:SOT-23",
    "SM712",
    Item(
        "Littelfuse",
        "SM712-02HTG",
        "瞬态抑制管 Line suppressor",
        "",
        "stands -7 to 12 V; 600 W (data sheet, 2019)",
    ),
)
VARISTOR = Kind(
    "Device:Varistor",
    "Varistor:RV_Disc_D12mm_W4.7mm_P7.5mm",
    "S10K130",
    Item("TDK", "B72210S0131K101", "压敏电阻 Varistor", "stands 170 V DC; 2.5 kA; its thickness"),
)
ARRESTER = Kind(
    "Device:SparkGap",
    "Diode_THT:D_P600_R-6_P12.70mm_Horizontal",
    "GDT 350V",
    Item(
        "Bourns",
        "2027-35-BLF",
        "气体放电管 Gas discharge tube",
        "strikes at 350 V ± 15 %; 10 kA; 8 x 6 mm with axial leads, on a diode's footprint",
    ),
)
PUMP_RESISTOR = _pulse_resistor("1", "1R00")
LINK_RESISTOR = _pulse_resistor("10", "10R0")
LINE_LOAD = Kind(
    "Device:R",
    "Resistor_THT:R_Axial_Power_L25.0mm_W9.0mm_P30.48mm",
    "270",
    Item("Vishay", "AC07000002700JAC00", "线绕电阻 Wirewound resistor", "5 %; 7 W; 25 mm long"),
)
ELECTROLYTIC = Kind(
    "Device:C_Polarized",
    "Capacitor_THT:CP_Radial_D10.0mm_P5.00mm",
    "150u",
    Item(
        "Nichicon",
        "UPW1J151MPD",
        "电解电容 Electrolytic capacitor",
        "150 µF ± 20 %; 63 V; -55 to 105 °C; 10 mm can",
    ),
)
BYPASS = _ceramic("100n", "GRM21BR71H104KA01L", "50 V, X7R")
RESERVOIR = _ceramic("10u", "GRM21BR61C106KE15L", "16 V, X5R")
START_PUMP = _ceramic("470n", "GRM21BR71H474KA88L", "50 V, X7R")
START_STORE = _ceramic("4.7u", "GRM21BR71E475KA73L", "25 V, X7R")
PULSE_TIMER = _ceramic("4.7u", "GRM32ER71H475KA88L", "50 V, X7R", "1210")
LINE_JUMPERS = Kind(
    "Connector_Generic:Conn_02x03_Odd_Even",
    "Connector_PinHeader_2.54mm:PinHeader_2x03_P2.54mm_Vertical",
    "Serial/Pulses",
    Item("Würth", "61300621121", "排针 Pin header, 2 x 3", "2.54 mm pitch; gold"),
    (Item("Würth", "60900213421", "跳线帽 Jumper", "2.54 mm pitch; gold"),) * 2,
)
BENCH_HEADER = Kind(
    "Connector_Generic:Conn_01x07",
    "Connector_PinHeader_2.54mm:PinHeader_1x07_P2.54mm_Vertical",
    "Bench",
    Item("Würth", "61300711121", "排针 Pin header, 1 x 7", "2.54 mm pitch"),
)
# Bare copper, with nothing to order.
TEST_POINT = Kind(
    "Connector:TestPoint",
    "TestPoint:TestPoint_THTPad_D1.5mm_Drill0.7mm",
    "TP",
    Item("none", "none", "测试点 Test point", ""),
)
