"""Adds S8 to the monitor, and what may stand for an officer under automatic block.

Like the monitor, it knows only the pins. A vehicle is in the section while a contact is open.
"""

import math

from tests.campaign.monitor import (
    ARRIVED,
    ASKED,
    ASKING,
    FAR,
    HUM_MS,
    NAMES,
    ONWARD,
    RECEIVING,
    SENDING,
    BrokenPromiseError,
    Monitor,
    Press,
)


class SectionMonitor(Monitor):
    def __init__(self, timeout_ms, vietnam, fitted):
        super().__init__(timeout_ms, vietnam)
        self._fitted = fitted

    def contact(self, now_ms, station, pin, closed):
        if NAMES[pin] == "accident" and closed and self._knows_of_vehicle(now_ms, station):
            self.seen["accident presses with a vehicle in the section"] += 1
        super().contact(now_ms, station, pin, closed)

    def _check_permit(self, now_ms, station):
        if self._knows_of_vehicle(now_ms, station):
            raise BrokenPromiseError("S8", now_ms, f"{station} has a permit into a vehicle")
        super()._check_permit(now_ms, station)

    def _check_lamps(self, now_ms, station, lamps):
        panel = self.panels[station]
        if lamps != panel.lamps and lamps not in ONWARD[panel.lamps] and panel.powered:
            if self._knows_of_vehicle(now_ms, station):
                raise BrokenPromiseError("S8", now_ms, f"{station} was freed with a vehicle in")
            self.seen["clearings under bypass"] += self._both_switches_on(now_ms)
        super()._check_lamps(now_ms, station, lamps)

    def _knows_of_vehicle(self, now_ms, station):
        occupied = any(self._knows(now_ms, station, end, "section", False) for end in self._fitted)
        return occupied and any(self._knows(now_ms, station, end, "bypass", False) for end in FAR)

    def _both_switches_on(self, now_ms):
        return all(panel.closed.get("bypass", False) for panel in self.panels.values())

    def _knows(self, now_ms, station, end, contact, closed):
        """The contact at `end` has been so for long enough for `station` to have learned of it."""
        steady_ms = self.panels[end].steady(contact, closed, now_ms) - HUM_MS
        return steady_ms >= 0 and (station == end or self._is_over(now_ms - steady_ms, now_ms))


class AutomaticMonitor(SectionMonitor):
    """A route or an arrival may ask in place of a press, for as long as a press may act."""

    def __init__(self, timeout_ms, vietnam, fitted):
        super().__init__(timeout_ms, vietnam, fitted)
        self._shown_until_ms = {}  # by station and lamps
        self._route_spent = dict.fromkeys(FAR, False)  # by a block, and set ever since
        self._occupied_ms = self._accepted_ms = -math.inf

    def contact(self, now_ms, station, pin, closed):
        if NAMES[pin] == "exit" and closed:
            self._route_spent[station] = False
        if NAMES[pin] == "section" and closed != self.panels[station].closed.get("section"):
            self._occupied_ms = now_ms
        super().contact(now_ms, station, pin, closed)

    def power(self, now_ms, station, on):
        self._shown_until_ms[station, self.panels[station].lamps] = now_ms
        super().power(now_ms, station, on)

    def _check_lamps(self, now_ms, station, lamps):
        panel = self.panels[station]
        self._shown_until_ms[station, panel.lamps] = now_ms
        if lamps == RECEIVING:
            self._accepted_ms = now_ms
        super()._check_lamps(now_ms, station, lamps)
        if lamps in (ASKING, SENDING):
            self.seen["blocks by the route"] += not self._recent(now_ms, station)
        elif panel.steady("exit", False, now_ms) >= HUM_MS and self._has_sent(now_ms, station):
            self._route_spent[station] = True

    def _has_sent(self, now_ms, station):
        """Its green has just ended, and the route was set before that."""
        return self._shown_until_ms.get((station, SENDING)) == now_ms

    def _check_yellow(self, now_ms, station, sender):
        if not self._route_asks(now_ms, sender):
            super()._check_yellow(now_ms, station, sender)

    def _route_asks(self, now_ms, station):
        return self._was_lately(now_ms, station, "exit", False) and not self._route_spent[station]

    def _check_green(self, now_ms, station, lamps):
        receiver = station if lamps == RECEIVING else FAR[station]
        if lamps == SENDING and self.panels[station].lamps != ASKING:
            self._check_yellow(now_ms, station, station)  # it never showed
        asked = self._showed_lately(now_ms, receiver, ASKED)
        if asked and self._was_lately(now_ms, receiver, "exit", True):
            self.seen["greens"] += lamps == SENDING
        else:
            super()._check_green(now_ms, station, lamps)

    def _recent(self, now_ms, station, button="block"):
        presses = super()._recent(now_ms, station, button)
        if button != "restore" or self._is_bypassed(now_ms):
            return presses
        held = any(self._showed_lately(now_ms, station, lamps) for lamps in (ASKING, SENDING))
        if held and self._was_lately(now_ms, station, "exit", True):
            presses.append(Press(station, button, now_ms, SENDING, now_ms))
        if self._showed_lately(now_ms, station, ARRIVED) and self._occupied_ms >= self._accepted_ms:
            presses.append(Press(station, button, now_ms, ARRIVED, now_ms))
        return presses

    def _was_lately(self, now_ms, station, contact, closed):
        known_otherwise = self._knows(now_ms, FAR[station], station, contact, not closed)
        return not known_otherwise and not self._is_bypassed(now_ms)

    def _showed_lately(self, now_ms, station, lamps):
        until_ms = self._shown_until_ms.get((station, lamps), -math.inf)
        return self.panels[station].lamps == lamps or not self._is_over(until_ms, now_ms)

    def _is_bypassed(self, now_ms):
        """For so long that what was given before has had its time."""
        since_ms = now_ms - self._timeout_ms
        return all(self._knows(since_ms, FAR[end], end, "bypass", True) for end in FAR)
