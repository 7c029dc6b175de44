"""Whether KTJ is fed, from the contacts in the netlist, and what a failed contact does to that."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ..netlist import Component, Netlist, joined_to
from .faults import RELAY

_FRONT_CONTACTS = (("23", "24"), ("33", "34"), ("43", "44"))

Joint = tuple[str, str]


@dataclass(frozen=True)
class ContactFault:
    ref: str
    name: str
    found_by: str
    # Nets that it keeps joined.
    joints: tuple[Joint, ...] = ()


def front_contacts(relay: Component) -> dict[str, Joint]:
    return {
        f"{heel}-{front}": (relay.nets[heel], relay.nets[front])
        for heel, front in _FRONT_CONTACTS
        if heel in relay.nets
    }


def relays(netlist: Netlist) -> list[Component]:
    return [part for part in netlist.values() if part.symbol == RELAY]


def is_fed(netlist: Netlist, lanes_up: Collection[int], joints: Iterable[Joint] = ()) -> bool:
    closed = list(joints)
    for relay in relays(netlist):
        if relay.lane in lanes_up:
            closed += front_contacts(relay).values()
    kz, kf, plus, minus = (netlist["X5"].nets[pole] for pole in "1234")
    return plus in joined_to(kz, closed) and minus in joined_to(kf, closed)


def cut_off_s(
    netlist: Netlist, released_s: Mapping[int, float | None], joints: Iterable[Joint] = ()
) -> float | None:
    """When KTJ loses its feed, given when each lane's relay releases. None if it never does."""
    for moment in sorted(each for each in released_s.values() if each is not None):
        up = [lane for lane, its in released_s.items() if its is None or its > moment]
        if not is_fed(netlist, up, joints):
            return moment
    return None


def contact_faults(netlist: Netlist) -> list[ContactFault]:
    faults = []
    for relay in relays(netlist):
        ref, contacts = relay.ref, front_contacts(relay)
        for name, joint in contacts.items():
            faults += [
                # Guiding keeps the back contact open, but the other front contact may stay closed.
                ContactFault(ref, f"{name} welded", "proof", tuple(contacts.values())),
                ContactFault(
                    ref, f"{name} bridged outside the relay", "hidden: contacts", (joint,)
                ),
                ContactFault(ref, f"{name} does not close", "KTJ stays down"),
            ]
        faults += [
            ContactFault(ref, "armature stuck up", "proof", tuple(contacts.values())),
            ContactFault(ref, "11-12 welded or bridged", "next green"),
            ContactFault(ref, "11-12 does not close", "proof"),
        ]
    for part in netlist.values():
        if part.group == "ktj":
            joint = (part.nets["1"], part.nets["2"])
            faults.append(ContactFault(part.ref, "short", "KTJ stays down", (joint,)))
    return faults
