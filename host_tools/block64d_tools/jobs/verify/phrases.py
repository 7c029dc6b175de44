"""What the check says."""

from block64d_tools.jobs.verify.promises import Breach
from block64d_tools.jobs.verify.recovery import EXCHANGES
from block64d_tools.language import Phrase

PROMISES: dict[str, Phrase] = {
    "S1": Phrase("the two permits are never on together"),
    "S2": Phrase("a permit needs the acceptance of this very request, and serves one train"),
    "S3": Phrase("after a departure, no permit until a restore that knew of that train"),
    "S4": Phrase("the link does nothing unasked or late; split ends agree again or lock"),
    "S5": Phrase(
        "a start or a relay fault locks with no permit (the 0.3 s is not shown: see below)"
    ),
    "S6": Phrase("from every state, one accident restore brings both ends to idle"),
    "S8": Phrase("with a truthful contact, an occupied section is never freed or given a permit"),
}

# By the number of messages that can be held back.
LINE_BOUNDS: dict[int, Phrase] = {
    1: Phrase(
        "The line holds back one message at a time, in either direction, for any length of time. "
        "Every other message is heard at once or lost. Any message may be heard again and again."
    ),
    2: Phrase(
        "The line holds back one message in each direction at once, for any length of time. Every "
        "other message is heard at once or lost. Any message may be heard again and again."
    ),
}
BOUNDS: tuple[Phrase, ...] = (
    Phrase(
        "Two instruments. Any number of presses, contact changes, trains, relay faults, restarts "
        "and losses of the link, in any order."
    ),
    Phrase(
        "The link layer is trusted to refuse damaged, forged, reflected and reordered frames, to "
        "tell sessions apart, to time out, and to mark an operation that has come too late."
    ),
    Phrase(
        "There is no clock: any time-out may end at any moment. Debouncing, the bell and the "
        "lengths of the times are not checked."
    ),
    Phrase(
        "Trains come onto a block track, stand, draw back, go on, arrive or return. The section "
        "holds up to two from each end. They arrive whole, and enter only by an exit route that "
        "stays set until they have left the track."
    ),
    Phrase(
        "A train comes only onto a track that counts as clear, and follows another on the same "
        "exit route only after 10 s of that. No shunt or bob occupies a track under the home "
        "route while a train is on its way there."
    ),
    Phrase(
        "A track may bob under a train, but shows it again before it leaves. Meanwhile that "
        "station works neither its block button nor its exit route."
    ),
    Phrase(
        "From an accident press until it takes effect or fails, no train is in the section, but "
        "for one whose departure has not been heard there. A train may stand on a block track."
    ),
    Phrase(
        "Contacts other than track and exit, link status and the flags that only refuse an "
        "operation take every value at every step. That covers more than can happen. They are not "
        "counted in the states."
    ),
    Phrase(
        "S3: after a departure without block, a relay fault or a start, the far permit may last "
        "until that end hears of it or its link times out."
    ),
    Phrase(
        "S4 and S6: a sound link carries {exchanges} messages each way, in turn, before and after "
        "each press.",
        exchanges=EXCHANGES,
    ),
    Phrase(
        "S5: that the relay releases within 0.3 s of the program stopping is a matter of the scan "
        "and the circuit. No state search can show it."
    ),
)
SECTION_BOUNDS: tuple[Phrase, ...] = (
    Phrase(
        "With a check of the section, S1 to S6 are shown for a contact that says anything and any "
        "use of the bypass switches. No shunt or bob occupies a track under the home route while "
        "the section's occupation alone has turned that station red."
    ),
    Phrase(
        "S8 is shown for any press at any time, and for stray vehicles too. A fitted contact is "
        "open whenever a vehicle is in the section. An end with none is bound from the first "
        "message made since, and an end whose switch is on until it hears that the far one is too."
    ),
)

BREACHES: dict[Breach, Phrase] = {
    Breach.S1_BOTH_PERMITS: Phrase("both stations give a permit"),
    Breach.S2_NOT_ACCEPTED: Phrase("a permit is on with no unused acceptance of this request"),
    Breach.S3_TRAIN_IN_SECTION: Phrase("a permit is on while a train is in the section"),
    Breach.S3_TRAIN_LEAVING: Phrase(
        "a permit is on while a train stands on a block track with its exit route set"
    ),
    Breach.S3_SECTION_NOT_FREED: Phrase(
        "a permit is on though no restore has accounted for the last departure"
    ),
    Breach.S3_DEPARTURE_NOT_SHOWN: Phrase(
        "no red lamp shows the other station's departure, relay fault or start"
    ),
    Breach.S3_PERMIT_WITHOUT_LINK: Phrase(
        "the permit does not depend on hearing the other station"
    ),
    Breach.S4_NOT_ASKED_FOR: Phrase(
        "an operation took effect that was not asked for, or not carried out at the other station"
    ),
    Breach.S4_NOT_CALLED_FOR: Phrase("the instrument gave an operation that nothing called for"),
    Breach.S4_TOO_LATE: Phrase("an operation outlived its time-out"),
    Breach.S4_LAMP_BY_ITSELF: Phrase(
        "a yellow or a green lit, or the section was freed, without its operation"
    ),
    Breach.S4_ENDS_DISAGREE: Phrase("the stations have neither come to agree nor both locked"),
    Breach.S5_STARTS_UNLOCKED: Phrase("an instrument started unlocked"),
    Breach.S5_RELAY_FAULT_IGNORED: Phrase("a permit relay fault did not lock the instrument"),
    Breach.S6_DEAD_END: Phrase("the accident restore did not bring both stations to idle"),
    Breach.S8_FREED: Phrase("the section was freed with a vehicle in it"),
    Breach.S8_PERMIT: Phrase("a permit is on with a vehicle in the section"),
    Breach.S8_PERMIT_WITHOUT_LINK: Phrase(
        "the permit does not depend on hearing the other station"
    ),
}

# By the names in world.STEPS. {own} takes the step, and {far} is the other station.
STEPS: dict[str, Phrase] = {
    "press_block": Phrase("{own} presses the block button"),
    "press_restore": Phrase("{own} presses the restore button"),
    "press_accident": Phrase("{own} presses the accident button"),
    "contacts_move": Phrase("At {own}: {contacts}"),
    "vehicle_comes": Phrase("A train comes out of {own} onto its block track{contacts}"),
    "train_arrives": Phrase("A train from {far} arrives on {own}'s block track{contacts}"),
    "train_returns": Phrase(
        "A train comes back from the section onto {own}'s block track{contacts}"
    ),
    "track_clears": Phrase("{own}'s track has been clear for 1 s{contacts}"),
    "bob_begins": Phrase("{own}'s track shows clear under the train{contacts}"),
    "bob_ends": Phrase("{own}'s track shows the train again{contacts}"),
    "train_goes_on": Phrase("The train on {own}'s block track goes on into the section"),
    "vehicle_draws_in": Phrase("The train on {own}'s block track draws into the station"),
    "ten_seconds_clear": Phrase("{own}'s track has counted as clear for 10 s"),
    "hear_at_once": Phrase("{own} hears {far}{late}"),
    "hear_held": Phrase("{own} hears the message that was held back{late}"),
    "notice_times_out": Phrase("{own}'s officer has had 1 s to see the lamps"),
    "operation_times_out": Phrase("{own}'s operation times out"),
    "call_times_out": Phrase("{own}'s wait for the second officer times out"),
    "relay_times_out": Phrase("{own}'s permit relay fails"),
    "lose_link": Phrase("{own} loses the link"),
    "restart": Phrase("{own}'s instrument restarts"),
    "meet": Phrase("{own} makes contact with {far} after a start"),
    "meet_missed_session": Phrase(
        "{own} learns of a start at {far}, which has since restarted again"
    ),
    "hold": Phrase("The line holds back a message from {far} to {own}"),
    "drop": Phrase("The message held back from {own} is gone"),
    # Those of section.py.
    "departure_times_out": Phrase("{own} has waited 2 s for a departure"),
    "sender_times_out": Phrase("{own} has waited a link time-out for {far} to follow"),
    "gives": Phrase("{own}'s instrument gives an operation by itself"),
    "rest_times_out": Phrase("{own}'s instrument may try again"),
    "wagon_strays": Phrase("A wagon from {own} is in the section, unseen by the track circuits"),
    "wagon_is_removed": Phrase("The wagon from {own} is taken out of the section"),
    "has_no_contact": Phrase("Only {far} has the section's contact"),
}
