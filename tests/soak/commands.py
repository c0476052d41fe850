"""Random commands, each with what it means for the model."""

import random
import string
from dataclasses import dataclass, field
from typing import Any, Callable, Mapping

from .fleet import Display, Line
from .model import Slot, has_colors


@dataclass(frozen=True)
class Command:
    body: Mapping[str, Any]
    values: Mapping[Slot, Any] = field(default_factory=dict)
    acts: bool = False  # a fault may make it fail
    counted: bool = False  # it has the display's action
    invalid: bool = False
    then: "Command | None" = None  # both go over HTTP, so that this one is not lost on its own


def _words(dice: random.Random, line: Line) -> str:
    """Nothing that wraps, scrolls or is spelt in another way."""
    alphabet = "123456789" if line.numeric else string.ascii_uppercase
    return "".join(dice.choices(alphabet, k=dice.randint(2, line.columns)))


def _page(dice: random.Random, display: Display) -> tuple[str, ...]:
    filled = dice.randint(1, len(display.lines))
    return tuple(_words(dice, line) if index < filled else ""
                 for index, line in enumerate(display.lines))


def _text_of(page: tuple[str, ...]) -> str:
    return "\n".join(filter(None, page))


def text(dice: random.Random, display: Display) -> Command:
    page = _page(dice, display)
    return Command({"text": _text_of(page)}, dict(enumerate(page)))


def line(dice: random.Random, display: Display) -> Command:
    index = dice.randrange(len(display.lines))
    words = _words(dice, display.lines[index])
    return Command({f"line{index + 1}": words}, {index: words})


def alarm(dice: random.Random, display: Display) -> Command:
    if dice.random() < 0.75:
        return Command({"screen": "alarm", "remove": True}, {"alarm": None})
    page = _page(dice, display)
    return Command({"screen": "alarm", "priority": 9, "text": _text_of(page)}, {"alarm": page})


def brightness(dice: random.Random, display: Display) -> Command:
    level = dice.choice((20, 40, 60, 80, 100) if display.dimmable else (0, 100))
    return Command({"brightness": level}, {"brightness": level})


def power(dice: random.Random, _display: Display) -> Command:
    on = dice.random() < 0.9
    return Command({"power": on}, {"power": on})


def switch(dice: random.Random, display: Display) -> Command | None:
    if not display.switches:
        return None
    (group, name), on = dice.choice(display.switches), dice.random() < 0.5
    off = dice.choice((False, None)) if group == "outputs" else False
    return Command({group: {name: on or off}}, {(group, name): on})


def color(dice: random.Random, display: Display) -> Command | None:
    if not has_colors(display):
        return None
    digits = dice.choice(("ff0000", "00ff00", "0000ff", "ffff00", "ff00ff", "00ffff", "ffffff"))
    return Command({"color": f"#{digits}"}, {"color": digits})


def notify(dice: random.Random, display: Display) -> Command:
    return Command({"notify": {"text": _text_of(_page(dice, display)), "duration": 0.1,
                               "priority": dice.randint(-1, 1)}}, acts=True)


def show(dice: random.Random, display: Display) -> Command:
    """Behind an alarm, the main screen is a guest for a moment."""
    state = line(dice, display)
    return Command({**state.body, "dwell": 0.2, "show": dice.choice(("main", "next", "previous"))},
                   state.values, acts=True)


def test_pattern(_dice: random.Random, _display: Display) -> Command:
    return Command({"test": True}, acts=True, then=Command({"test": False}, acts=True))


def read(dice: random.Random, display: Display) -> Command | None:
    if not display.sensors:
        return None
    return Command({"read": dice.choice(display.sensors).name}, acts=True)


def action(dice: random.Random, display: Display) -> Command | None:
    if not display.action:
        return None
    state = line(dice, display) if dice.random() < 0.3 else Command({})
    return Command({**state.body, **display.action.command}, state.values, acts=True, counted=True)


def invalid(dice: random.Random, display: Display) -> Command:
    return Command({**text(dice, display).body, "brightness": "dazzling"}, invalid=True)


WEIGHTS: dict[Callable[[random.Random, Display], Command | None], int] = {
    text: 6, line: 8, alarm: 2, brightness: 2, power: 2, switch: 2, notify: 1, read: 2, action: 3,
    color: 2, show: 1, test_pattern: 1, invalid: 1,
}


def fence(display: Display) -> Command:
    """It switches the display on, and is done only after every action before it."""
    last = {"native": {"command": display.action.harmless}} if display.action else {}
    return Command({"power": True, **last}, {"power": True}, acts=bool(last))


def draw(dice: random.Random, display: Display) -> Command:
    while not (command := dice.choices(list(WEIGHTS), list(WEIGHTS.values()))[0](dice, display)):
        pass
    return command


def opening(dice: random.Random, display: Display) -> list[Command]:
    """Until it is given a setting, a device may keep its own."""
    return [text(dice, display), brightness(dice, display),
            *(Command({group: {name: True}}, {(group, name): True})
              for group, name in display.switches)]
