"""One character and a full frame on every protocol, against the physical limit."""

import itertools
import random
import statistics
import time
from typing import Iterator

from .contenders import Displayd
from .frames import Frame, full_frames, single_changes
from .models import MODELS, Cost, Model
from .report import Targets, ms, print_table

CHARACTERS = 41
FRAMES = 15
PAUSES = (0.005, 0.025)


def median_delays(displayd: Displayd, frames: Iterator[Frame], count: int) -> tuple[float, float]:
    """To the glass and to the result. The first frame only sets the scene."""
    chance = random.Random(4)
    glass, to_glass, to_result = displayd.glass, [], []
    for frame in itertools.islice(frames, 1 + count):
        sent = displayd.send(frame)
        heard, status = displayd.result()
        assert status == "done", status
        to_result.append(heard - sent)
        to_glass.append(glass.wait(frame, sent))
        time.sleep(chance.uniform(*PAUSES))
    return statistics.median(to_glass[1:]), statistics.median(to_result[1:])


def judge(targets: Targets, model: Model, what: str, cost: Cost,
          delays: tuple[float, float]) -> list[object]:
    to_glass, to_result = delays
    limit = model.seconds(cost)
    end, delay = ("result", to_result) if model.judged_by_result else ("glass", to_glass)
    targets.at_most(f"{model.title}: {what} to the {end}", delay, 1.1 * limit + 0.001)
    return [model.title, what, cost.bytes, ms(limit), ms(to_glass), ms(to_result)]


def measure(targets: Targets) -> None:
    rows = []
    for model in MODELS:
        # On the ITS boards, a change of line would cost a status byte on top of the limit.
        changes = single_changes(model.widths, rows=1 if model.judged_by_result else None)
        with Displayd([model]) as displayd:
            displayd.hear_results()
            rows.append(judge(targets, model, "character", model.character,
                              median_delays(displayd, changes, CHARACTERS)))
            rows.append(judge(targets, model, "frame", model.frame,
                              median_delays(displayd, full_frames(model.widths), FRAMES)))
    print_table(f"Every protocol, from the publish: median of {CHARACTERS} characters, "
                f"and of {FRAMES} frames",
                ["Display", "Change", "Fewest bytes", "Limit", "To the glass", "To the result"],
                rows)
