"""A digit and a scrolling line, under displayd and under a luma script, on the same emulator."""

import itertools
import random
import statistics
import time
from dataclasses import dataclass
from typing import Any, Mapping, Sequence

from harness.dots import picture

from . import usage
from .contenders import Displayd, Luma, MqttContender
from .frames import changes_at
from .models import MAX7219_MATRIX, SSD1306, SSD1306_SLOW
from .report import Targets, ms, print_table

DIGITS = 11  # on each line
PAUSES = (0.11, 0.135)  # luma's frame is over, also when its first band held the digit
LEAD, SHARE = 25, 0.1

TEXT = "Washing machine has finished, 21.5 degrees outside, next bus leaves in 7 minutes"
RUN_UP, WATCH = 2, 10  # seconds; displayd rests for one before it scrolls
STEPS = 20 * WATCH
FARTHEST_JUMP = 8


def digit_delays(contender: MqttContender) -> list[list[float]]:
    """For each line, as luma sends all of them, from the top."""
    chance, widths = random.Random(5), SSD1306_SLOW.widths
    places = [(line, chance.randrange(width)) for _ in range(DIGITS)
              for line, width in enumerate(widths)]
    delays = []
    with contender:
        for frame in changes_at(widths, [(0, 0), *places]):
            delays.append(contender.show(frame))
            time.sleep(chance.uniform(*PAUSES))
    return [delays[1 + line::len(widths)] for line in range(len(widths))]


def measure_digit(targets: Targets) -> None:
    runs = [digit_delays(kind([SSD1306_SLOW])) for kind in (Displayd, Luma)]
    ours, theirs = ([*map(statistics.median, [*lines, itertools.chain(*lines)])] for lines in runs)
    leads = [luma / displayd for displayd, luma in zip(ours, theirs)]
    print_table(f"One digit on an {SSD1306_SLOW.title}, to the glass: median of {DIGITS} a line",
                ["", *(f"Line {line + 1}" for line in range(len(leads) - 1)), "All"],
                [[Displayd.title, *map(ms, ours)], [Luma.title, *map(ms, theirs)],
                 ["Ahead by", *(f"{lead:.1f}x" for lead in leads)]])
    targets.judge("One digit, ahead of luma", f"at least {LEAD}x", f"{leads[-1]:.1f}x",
                  leads[-1] >= LEAD)


@dataclass
class Scroll:
    steps: int
    skipped: int
    cost: float  # processor time for a step


def columns_of(look: Mapping[str, Any]) -> Sequence[object]:
    if "dots" not in look:
        return look["patterns"][0]
    image = picture(look)
    return [image.crop((x, 0, x + 1, image.height)).tobytes() for x in range(image.width)]


def count_steps(pictures: list[Sequence[object]]) -> tuple[int, int]:
    """Those that were seen, and those that were not. A picture caught half drawn is neither."""
    steps = skipped = 0
    last, *rest = pictures
    margin = 2  # displayd keeps these columns dark, to move the picture in
    for columns in rest:
        for jump in range(FARTHEST_JUMP):
            if columns[:-margin - jump] == last[jump:-margin]:
                steps, skipped, last = steps + (jump > 0), skipped + max(jump - 1, 0), columns
                break
    assert last == pictures[-1] or last == pictures[-2], "the glass shows no scrolling line"
    return steps, skipped


def watch_scroll(contender: MqttContender) -> Scroll:
    with contender:
        contender.send([TEXT], key="line1")
        time.sleep(RUN_UP)
        contender.device.pictures()
        before = usage.cpu_seconds(contender.process.pid)
        time.sleep(WATCH)
        used = usage.cpu_seconds(contender.process.pid) - before
        steps, skipped = count_steps([*map(columns_of, contender.device.pictures())])
    return Scroll(steps, skipped, used / steps)


def measure_scroll(targets: Targets) -> None:
    rows = []
    for model in SSD1306, MAX7219_MATRIX:
        ours, theirs = (watch_scroll(kind([model])) for kind in (Displayd, Luma))
        rows += [[model.title, title, scroll.steps, scroll.skipped, f"{1e6 * scroll.cost:.0f} µs"]
                 for title, scroll in ((Displayd.title, ours), (Luma.title, theirs))]
        targets.judge(f"Scrolling on {model.title}", f"about {STEPS} steps, none skipped",
                      f"{ours.steps}, {ours.skipped} skipped",
                      ours.skipped == 0 and ours.steps >= 0.95 * STEPS)
        targets.judge(f"Scrolling on {model.title}: processor", f"at most {SHARE:.0%} of luma's",
                      f"{ours.cost / theirs.cost:.0%}", ours.cost <= SHARE * theirs.cost)
    print_table(f"A line that scrolls for {WATCH} s",
                ["Display", "", "Steps", "Skipped", "Processor time for a step"], rows)
