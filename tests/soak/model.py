"""What a display may show, worked out from the commands that it was sent.

State is a set of slots: each line of the main screen, an alarm screen, and each setting. A slot
holds the value of the last command that wrote it. Which one that is can be in doubt: a command with
no result may have been lost or may yet arrive, and SIGKILL may undo what is not yet on the disk.
So a value is allowed until a command that surely took effect was sent surely after it.
"""

import math
import time
from dataclasses import dataclass, field
from typing import Any, Mapping

from harness.dots import read_lines

from .fleet import Display

# State is written at most every 10 s. The rest is for the disk.
STORED_WITHIN = 12.0
BRIGHTNESS_STEP = 7  # of the coarsest dimmer, in percent

Slot = str | int | tuple[str, str]  # a setting or "alarm", a line's index, or a switch
Expectation = dict[Slot, set[Any]]


@dataclass
class Write:
    values: Mapping[Slot, Any]
    retained: bool = False
    sent: float = field(default_factory=time.monotonic)
    settled: float = math.inf  # after this it cannot take effect any more
    accepted: bool = False
    exposed: bool = False  # a SIGKILL may have undone it

    @property
    def sure(self) -> bool:
        return self.accepted and not self.exposed


class Model:
    def __init__(self, display: Display) -> None:
        self.display = display
        defaults: dict[Slot, Any] = {
            **dict.fromkeys(range(len(display.lines)), ""),
            **dict.fromkeys(display.switches, False),
            "alarm": None, "brightness": 100, "power": True, "color": "ffffff"}
        self.writes = [Write(defaults, sent=-math.inf, settled=-math.inf, accepted=True)]

    def begin(self, values: Mapping[Slot, Any], retained: bool = False) -> Write:
        self.writes.append(write := Write(values, retained))
        return write

    def end(self, write: Write, accepted: bool) -> None:
        """The broker gives a retained command again to a daemon that has forgotten it."""
        write.accepted = accepted
        if not (write.retained and write.exposed):
            write.settled = min(write.settled, time.monotonic())

    def note_kill(self, when: float) -> None:
        for write in self.writes:
            if write.settled > when - STORED_WITHIN:
                write.exposed = True
                if write.retained:
                    write.settled = math.inf

    def newest_due(self) -> float:
        """When the newest command was sent that must be on the disk by now."""
        due = time.monotonic() - STORED_WITHIN
        return max(write.sent for write in self.writes
                   if write.values and write.sure and write.settled < due)

    def settle_before(self, last: Write) -> None:
        """The broker keeps the order, so what went before `last` has arrived or never will."""
        for write in self.writes:
            if write.sent < last.sent:
                write.settled = min(write.settled, math.nextafter(last.sent, 0))

    def expectation(self) -> Expectation:
        allowed: Expectation = {}
        for slot in self.writes[0].values:
            writes = [write for write in self.writes if slot in write.values]
            last_sure = max(write.sent for write in writes if write.sure)
            allowed[slot] = {write.values[slot] for write in writes if write.settled >= last_sure}
        return allowed


def has_colors(display: Display) -> bool:
    return "backpack = adafruit_plate" in display.options


def mismatch(display: Display, allowed: Expectation, look: Mapping[str, Any]) -> str | None:
    """How an emulator's look differs from all that is allowed."""
    for group, name in display.switches:
        if (name in look[group]) not in allowed[group, name] and allowed["power"] == {True}:
            return f"its {group} are {look[group]}, and {name} should be {allowed[group, name]}"
    glass = (read_lines(look) if "dots" in look else look["glass"])[:len(display.lines)]
    if False in allowed["power"] and not any(glass):
        return None
    if True not in allowed["power"]:
        return f"it shows {glass}, and should be off"
    if not any(abs(look["brightness"] - level) <= BRIGHTNESS_STEP
               for level in allowed["brightness"]):
        return f"its brightness is {look['brightness']}, not {allowed['brightness']}"
    if has_colors(display) and look["brightness"] and \
            look["details"]["color"].lower() not in allowed["color"]:
        return f"its color is {look['details']['color']}, not {allowed['color']}"
    return _text_mismatch(display, allowed, glass)


def _text_mismatch(display: Display, allowed: Expectation, glass: list[str]) -> str | None:
    def shows(index: int, text: str) -> bool:
        line = display.lines[index]
        return glass[index] == (text.rjust(line.columns) if line.numeric and text else text)

    indexes = range(len(display.lines))
    if any(alarm and all(shows(i, alarm[i]) for i in indexes) for alarm in allowed["alarm"]):
        return None
    if None not in allowed["alarm"]:
        return f"it shows {glass}, not the alarm {allowed['alarm']}"
    if all(any(shows(i, text) for text in allowed[i]) for i in indexes):
        return None
    return f"it shows {glass}, not {[allowed[i] for i in indexes]}"
