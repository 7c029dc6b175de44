"""What the doctor can find: the likely cause and what to check next.

Scripts may rely on the codes. The blanks are filled in the *findings.py files.
"""

from typing import NamedTuple

from block64d_tools.language import Phrase, tr


class Advice(NamedTuple):
    cause: Phrase
    check: Phrase


FAULTS = {
    "dead_line": Advice(
        Phrase("The pulse line seems dead: nothing has been heard after {count} pulses of ours."),
        Phrase(
            "With the section empty, press the accident button here and then have it pressed at "
            "{neighbour}. If no pulse is heard, check the pair, its fuses and both line supplies. "
            "If no bell rang there, begin with this end's supply."
        ),
    ),
    "reversed_pair": Advice(
        Phrase("The pair is probably reversed: a plus came where a minus should have answered."),
        Phrase(
            "Unless {neighbour} pressed block at that moment, exchange the two line wires at one "
            "end. Then give the accident restore at both stations."
        ),
    ),
    "missing_receipt": Advice(
        Phrase("The last request had no receipt within {receipt_ms} ms."),
        Phrase(
            "Ask what {neighbour} shows. If it is yellow, the request got there: check its "
            "receipt circuit (HDJ, FDJ) and line supply. If it is dark, check the pair and its "
            "polarity. Unless it is dark, give the accident restore at both stations."
        ),
    ),
    "short_pulses": Advice(
        Phrase("Pulses from {neighbour} are too short: {length} ms, where {shortest} ms count."),
        Phrase(
            "In a relay set, suspect the capacitor that slows the release of ZDJ and FDJ. A loose "
            "joint in the pair cuts pulses too. The journal has the length of each."
        ),
    ),
    "foreign_voltage": Advice(
        Phrase("Foreign voltage on the pulse line: {kind}."),
        Phrase(
            "Ask whether a button is held or the telephone rings at {neighbour}. If not, the pair "
            "touches another circuit or picks up a power line. It may be dangerous to touch."
        ),
    ),
    "silent_line": Advice(
        Phrase("The line is silent: nothing arrives on channel {channel}."),
        Phrase(
            "Check that {neighbour} and both converters have power, then the cable. Run doctor at "
            "{neighbour}: if it hears this end, only the direction towards here is cut."
        ),
    ),
    "one_direction_cut": Advice(
        Phrase(
            "One direction is cut: on channel {channel} this end hears {neighbour}, which does "
            "not hear this end."
        ),
        Phrase(
            "Follow the sending side: this end's TX wire and converter, the fibre or pair, and "
            "the RX wire at {neighbour}. Run doctor there too: a converter that damages every "
            "frame on the way looks the same from here."
        ),
    ),
    "looped_line": Advice(
        Phrase("The line is looped: channel {channel} hears its own frames."),
        Phrase("Look for a loopback plug, a converter left in its test mode, or TX touching RX."),
    ),
    "wrong_baud_rate": Advice(
        Phrase(
            "Probably a wrong baud rate: bytes arrive on channel {channel}, but never a whole "
            "frame."
        ),
        Phrase(
            "This end runs at {baud} baud. Compare {neighbour} and both converters. If they all "
            "agree, look for a converter that changes bytes (XON/XOFF flow control, Telnet mode, "
            "parity or 7 data bits), swapped wires or very heavy noise."
        ),
    ),
    "wrong_key": Advice(
        Phrase("Wrong key: the frames on channel {channel} are made with another link key."),
        Phrase(
            "Compare both station files with block64d check, and install a matched pair. If they "
            "match, find out who else sends on the line: now and then another section's "
            "instrument shows as this."
        ),
    ),
    "wrong_neighbour": Advice(
        Phrase("Wrong neighbour: channel {channel} hears an instrument that is not {neighbour}."),
        Phrase(
            "Check that the line is not patched to another section. Then compare the station "
            "files with block64d check: the names must mirror, and only one may have priority."
        ),
    ),
    "different_rules": Advice(
        Phrase('Different rules: this end has "{rules}", and {neighbour} has not.'),
        Phrase("Agree on one setting of rules, and install it at both ends."),
    ),
    "different_section": Advice(
        Phrase(
            'Different checks of the section: this end has section = "{section}", and {neighbour} '
            "has another setting, or firmware that is too old to know of it."
        ),
        Phrase("Agree on one setting of section, and install it at both ends with these tools."),
    ),
    "no_section_contact": Advice(
        Phrase("Neither this end nor {neighbour} has the section's contact."),
        Phrase("Wire the section's relay at one end at least, with section_fitted = true there."),
    ),
    "different_protocol": Advice(
        Phrase("Channel {channel} hears another version of the link protocol."),
        Phrase(
            "Compare the versions that block64d status shows at both ends. To older firmware, a "
            "neighbour with two processors looks like this."
        ),
    ),
    "different_processors": Advice(
        Phrase("One station has one processor and the other two, so the link stays down."),
        Phrase(
            "This end has {processors}. Give both station files the same setting of processors, "
            "and install them. Firmware from before that setting has one."
        ),
    ),
    "delayed_line": Advice(
        Phrase("The frames on channel {channel} come too late for the time-out, {timeout_ms} ms."),
        Phrase(
            "Look for a modem or a network that buffers, or for something that replays old "
            "frames. {remedy}"
        ),
    ),
    "flow_control": Advice(
        Phrase("Flow control: a converter on channel {channel} {habit}, which damages frames."),
        Phrase("Turn XON/XOFF (software) flow control off in both converters."),
    ),
    "telnet_mode": Advice(
        Phrase("Telnet mode: a converter on channel {channel} {habit}, which damages frames."),
        Phrase("Set both device servers to raw TCP, with Telnet and RFC 2217 off."),
    ),
    "changed_bytes": Advice(
        Phrase("A converter on channel {channel} {habit}, which damages frames."),
        Phrase("Set both converters to transparent (binary) mode, 8 data bits and no parity."),
    ),
    "damaged_frames": Advice(
        Phrase(
            "Every frame on channel {channel} arrives damaged: either a converter changes bytes "
            "(XON/XOFF flow control, Telnet mode, parity), or the noise is very heavy."
        ),
        Phrase(
            "Set both converters to transparent (binary) mode, 8 data bits and no parity, with no "
            "flow control. Then check the cable, and the baud rates."
        ),
    ),
    "noisy_line": Advice(
        Phrase("Noisy line: {percent}% of the frames on channel {channel} are damaged or lost."),
        Phrase(
            "Check the connectors, the screen and its earth, and the light or signal level at the "
            "converters. A lower baud rate may help. A converter that changes certain bytes "
            "(XON/XOFF flow control, Telnet mode) or drops frames can look the same."
        ),
    ),
    "intermittent_line": Advice(
        Phrase("Channel {channel} comes and goes."),
        Phrase(
            "Look for a loose connector, a converter's failing supply, or a modem that now and "
            "then holds frames back. Run doctor at {neighbour} too: the trouble may be on the way "
            "there."
        ),
    ),
    "channel_down": Advice(
        Phrase("One of two channels is down: channel {channel}. Trains run on the other."),
        Phrase("Mend it before the other fails. The next finding gives the cause."),
    ),
    "section_contacts_differ": Advice(
        Phrase("The section shows occupied at {station} alone: the two contacts disagree."),
        Phrase(
            "A vehicle would open both. Check the relay and its wire there, and the other "
            "station's for a short. Until you know which is right, take the section as occupied."
        ),
    ),
    "section_without_train": Advice(
        Phrase(
            "The section shows occupied, though no train has left either station: a failed "
            "counter, a broken wire, or a vehicle that passed no block track."
        ),
        Phrase(
            "Make sure that the section is empty. Then check the counter, its relay and the wire. "
            "To work meanwhile, both stations turn their bypass switches on."
        ),
    ),
    "section_not_cleared": Advice(
        Phrase(
            "The train has arrived, but the section still shows occupied: wagons left behind, or "
            "a miscount. The instrument cannot tell which."
        ),
        Phrase(
            "Make sure that the train is complete before anyone resets or bypasses the counter."
        ),
    ),
    "section_missed_train": Advice(
        Phrase("A train has passed the block track, but the section has never shown occupied."),
        Phrase(
            "Unless it drew back or the check was bypassed meanwhile, the counter is blind or its "
            "wire is shorted. Do not rely on it until it has been tested."
        ),
    ),
    "stuck_button": Advice(
        Phrase("Stuck button: {contact} stays closed, and no other button can act."),
        Phrase("Free the button, or find the short from its wire to ground."),
    ),
    "chattering_contact": Advice(
        Phrase("Chattering contact: {contact} does not settle."),
        Phrase(
            "Check the relay contact and its terminals, and look for a broken wire that picks up "
            "hum. For the track circuit, also measure the track relay's voltage."
        ),
    ),
    "permit_relay_stuck": Advice(
        Phrase("Permit relay fault: its proof contact is open although the permit is off."),
        Phrase(
            "Make sure that the exit signal is at danger. Then check the relay for welded "
            "contacts, its driver, and the proof wire. Accident restore is refused until it "
            "closes."
        ),
    ),
    "permit_relay_failed": Advice(
        Phrase("Permit relay fault: the relay did not follow the permit, and this end has locked."),
        Phrase(
            "Check the relay's supply, its driver and its coil, and the proof wire for a short. "
            "Then give an accident restore."
        ),
    ),
    "second_relay_missing": Advice(
        Phrase("Processor 2's proof contact has never closed since its start."),
        Phrase(
            "Make sure that the exit signal is at danger. If the bench links stand in place of "
            "permit relay 2, take them out and fit the relay. Otherwise check that relay for "
            "welded contacts, and its proof wire."
        ),
    ),
    "inputs_differ": Advice(
        Phrase(
            "The inputs differ: {contact} is {first} for processor 1, {second} for processor 2."
        ),
        Phrase(
            "The instrument cannot know which is right. See how the relay, switch or button "
            "really stands, and follow the wire of the processor that disagrees with it. {wires}"
        ),
    ),
    "inputs_differed": Advice(
        Phrase(
            "The inputs have differed: {contact} was {first} for processor 1, {second} for "
            "processor 2. They agree now, but an input may still be stuck."
        ),
        Phrase(
            "The instrument cannot know which was right. Before the accident restore, work it "
            "both ways and see in block64d status which processor does not follow. At the time: "
            "{wires}"
        ),
    ),
    "press_on_one_processor": Advice(
        Phrase("Only processor {saw} saw the last press of {contact}, so it did nothing."),
        Phrase(
            "If it was pressed, check processor {missed}'s pole, wire and input. If not, look for "
            "a stray contact on processor {saw}'s. A press that both see ends this finding."
        ),
    ),
    "silent_twin": Advice(
        Phrase("Processor {other} is silent: processor {own} hears nothing from it."),
        Phrase(
            "Run doctor on processor {other}'s own USB port. If that gives no answer, check its "
            "power, or install it with --processor {other}. If it is running, check the twin wires "
            "between the two, and that its station file has processors = 2."
        ),
    ),
    "twin_does_not_hear": Advice(
        Phrase("Processor {other} does not hear processor {own}, which hears it."),
        Phrase("Follow the wire from processor {own}'s twin_tx to processor {other}'s twin_rx."),
    ),
    "intermittent_twin": Advice(
        Phrase("The two processors hear each other only part of the time."),
        Phrase("Check the twin wires between them, and processor {other}'s power."),
    ),
    "same_processor_number": Advice(
        Phrase("Both boards are installed as processor {own}, or the twin wire is looped back."),
        Phrase(
            "Install the board that is in processor {other}'s place again, with this station's "
            "file and --processor {other}."
        ),
    ),
    "twin_of_another_station": Advice(
        Phrase("Processor {other} is installed for another station than processor {own}."),
        Phrase(
            "Run block64d status on both ports, and install the wrong one again from this "
            "station's file."
        ),
    ),
    "far_processor_silent": Advice(
        Phrase("Processor {number} at {neighbour} is not heard, although the line works."),
        Phrase("Run doctor at {neighbour}."),
    ),
    "far_permit_relay": Advice(
        Phrase("Permit relay fault at {neighbour}."),
        Phrase("Have it checked there. Accident restore is refused until then."),
    ),
    "repeated_restarts": Advice(
        Phrase("Repeated restarts: {count} starts in quick succession, the last {start}."),
        Phrase(
            "After power-on, check the supply and its connectors. Otherwise download the journal "
            "and report it, with the last fatal error: {fatal}."
        ),
    ),
    "bad_station_file": Advice(
        Phrase("Bad station file, so the instrument did not start: {cause}."),
        Phrase("Check your copy with block64d check, and put it on with block64d install."),
    ),
    "bad_installation": Advice(
        Phrase("The instrument did not start: {cause}."),
        Phrase("Run block64d install again. If it happens again, replace the board."),
    ),
    "foreign_files": Advice(
        Phrase(
            "The instrument did not start, because another program's files are on the board: "
            "{files}."
        ),
        Phrase("Run block64d install, which sets them aside. Find out who put them there."),
    ),
    "journal_trouble": Advice(
        Phrase("The journal cannot be kept in full: {flash}. Trains are not affected."),
        Phrase(
            "Download the journal now. Then remove other files from a full flash, replace a "
            "failing board, or install the newer firmware again."
        ),
    ),
}

# Worth knowing, but no fault of the equipment.
NOTICES = {
    "locked": Advice(
        Phrase("The section is locked: {reason}."),
        Phrase("Make sure with {neighbour} that it is empty, then give an accident restore."),
    ),
    "held": Advice(
        Phrase("The section is held: {reason}."),
        Phrase("If that is not meant, check the switch or the key lock, and its wire."),
    ),
    "track_occupied": Advice(
        Phrase("The track circuit shows occupied."),
        Phrase("If nothing stands on it, check the track circuit and its wire."),
    ),
    "case_open": Advice(
        Phrase("The case is open, which lights the alarm lamp."),
        Phrase("Shut it when the work is done."),
    ),
    "clock_chip": Advice(
        Phrase("The clock chip gives no valid time."),
        Phrase("Run block64d clock. If that does not last, check its battery and wires."),
    ),
    "recent_difference": Advice(
        Phrase("The two processors differed earlier: {what}."),
        Phrase("Both journals give the time. Find the cause, for it may only be hidden."),
    ),
    "processors_swapped": Advice(
        Phrase("Both processors read the track as occupied, with both routes set."),
        Phrase(
            "If that is not so, the boards may be in each other's places: each then reads the "
            "interlocking's contacts the wrong way round. Keep the instrument out of service."
        ),
    ),
    "line_of_twin": Advice(
        Phrase("Channel {other} is wired to processor {other}, which sees more of that line."),
        Phrase("If the cause is not yet clear, run doctor on its USB port."),
    ),
    "section_train": Advice(
        Phrase("The section shows occupied, and a train has left that explains it."),
        Phrase("Take it for that train. Do not reset or bypass the counter."),
    ),
    "section_unknown": Advice(
        Phrase(
            "The section shows occupied after a start, so the instrument cannot tell a train from "
            "a failed counter."
        ),
        Phrase(
            "Look in the journal and the train register, and ask {neighbour}. A counter that has "
            "lost its supply may need its own reset."
        ),
    ),
    "section_bypassed": Advice(
        Phrase("Both bypass switches are on, so the section is not checked."),
        Phrase("Turn them off and seal them once the section's equipment is sound."),
    ),
    "automatic_waits": Advice(
        Phrase("{operation} (automatic) waits: {reason}"),
        Phrase("The instrument gives it by itself as soon as it is allowed."),
    ),
    "stray_bytes": Advice(
        Phrase("Stray bytes arrive between the frames on channel {channel}. They cost no frame."),
        Phrase(
            "Look for an RS-485 or RS-422 pair without bias resistors, or a converter that sends "
            "keep-alive messages of its own."
        ),
    ),
    "other_frames": Advice(
        Phrase("Channel {channel} works, but also hears its own, old or another section's frames."),
        Phrase("Look for a converter that echoes, or find out who else sends on the line."),
    ),
    "recent_link_loss": Advice(
        Phrase("Losses of the link in the last hour: {count}. It is up now."),
        Phrase("The journal gives the time and cause of each."),
    ),
}


class Finding(NamedTuple):
    code: str
    facts: dict[str, object]

    @property
    def is_fault(self) -> bool:
        return self.code in FAULTS

    @property
    def cause(self) -> str:
        cause = (FAULTS | NOTICES)[self.code].cause.say(**self.facts)
        if number := self.facts.get("on_processor"):
            return tr("Processor {number}: {cause}", number=number, cause=cause)
        return cause

    @property
    def check(self) -> str:
        return (FAULTS | NOTICES)[self.code].check.say(**self.facts)
