"""One character and a burst, on the same Matrix Orbital under each contender."""

import functools
import itertools
import random
import statistics
import time

from . import usage
from .contenders import BareSubscriber, Contender, Displayd, Lcdproc, MqttContender, Script
from .frames import full_frames, single_changes
from .models import MATRIXORBITAL, Cost
from .report import Targets, ms, percentile, print_table

SAMPLES = 100
TRIAL_SAMPLES = 25
FRAME_INTERVALS = (10000, 12500, 15000, 17500, 20000, 25000, 31250, 62500)  # µs
LONGEST_PAUSE = 0.125  # LCDd's default frame, so that updates meet it at every phase
BURST = 500
LONG_BURST = 5000
BURST_ROUNDS = 5
BURST_TIMEOUT = 60
REAL_FRAME = Cost(2 + 80 + 2 + 1)  # with the cursor's way home, a question and its answer
UPDATE_COST = 12e-6


def character_delays(contender: Contender, count: int) -> list[float]:
    chance = random.Random(3)
    delays = []
    with contender:
        for frame in itertools.islice(single_changes(MATRIXORBITAL.widths), 1 + count):
            delays.append(contender.show(frame))
            time.sleep(chance.uniform(0, LONGEST_PAUSE))
    return delays[1:]


@functools.cache
def best_frame_interval() -> int:
    """From the longest down, until LCDd sends more than the wire can carry."""
    medians: dict[int, float] = {}
    for interval in sorted(FRAME_INTERVALS, reverse=True):
        medians[interval] = statistics.median(character_delays(Lcdproc(interval), TRIAL_SAMPLES))
        if medians[interval] > 2 * min(medians.values()):
            break
    print_table(f"LCDd's FrameInterval: one character, median of {TRIAL_SAMPLES}",
                ["FrameInterval", *map(str, medians)],
                [["To the glass", *map(ms, medians.values())]])
    return min(medians, key=medians.__getitem__)


def contenders() -> list[Contender]:
    return [Displayd(), Lcdproc(), Lcdproc(best_frame_interval()), Script()]


def measure_character(targets: Targets) -> None:
    delays = {contender.title: character_delays(contender, SAMPLES) for contender in contenders()}
    print_table(f"One character, from the publish to the glass, {SAMPLES} times",
                ["", "Median", "p99"],
                [[title, ms(statistics.median(samples)), ms(percentile(samples, 99))]
                 for title, samples in delays.items()])
    ours, default, tuned, _ = map(statistics.median, delays.values())
    targets.at_most("One character", ours, MATRIXORBITAL.seconds(MATRIXORBITAL.character) + 0.001)
    for rival, theirs, factor in ("LCDd", default, 20), ("LCDd tuned", tuned, 10):
        targets.judge(f"One character, ahead of {rival}", f"at least {factor}x",
                      f"{theirs / ours:.1f}x", theirs >= factor * ours)


def run_bursts(contender: Contender, count: int, rounds: int) -> tuple[float, list[float]]:
    """The median delay of the last update, and a round's processor time: its own, the broker's."""
    frames = full_frames(MATRIXORBITAL.widths)
    delays = []
    with contender:
        if not isinstance(contender, BareSubscriber):
            contender.show(next(frames))
        pids = [contender.process.pid]
        if isinstance(contender, MqttContender):
            pids.append(contender.broker.pid)
        before = [usage.cpu_seconds(pid) for pid in pids]
        for _ in range(rounds):
            burst = list(itertools.islice(frames, count))
            sent = [contender.send(frame) for frame in burst]
            delays.append(contender.wait(burst[-1], sent[-1], BURST_TIMEOUT))
        used = [(usage.cpu_seconds(pid) - start) / rounds for pid, start in zip(pids, before)]
    return statistics.median(delays), used


def measure_burst(targets: Targets) -> None:
    trials = [*((contender, BURST) for contender in [*contenders(), BareSubscriber(BURST)]),
              (Displayd(), LONG_BURST), (BareSubscriber(LONG_BURST), LONG_BURST)]
    rows, delays, costs = [], {}, {}
    for contender, count in trials:
        rounds = 1 if isinstance(contender, Script) else BURST_ROUNDS
        delay, (own, *broker) = run_bursts(contender, count, rounds)
        delays[type(contender), count], costs[type(contender), count] = delay, own / count
        rows.append([contender.title, count, rounds, ms(delay), ms(own),
                     ms(broker[0]) if broker else ""])
    print_table("A burst of full frames, from the last publish to the glass",
                ["", "Updates", "Rounds", "Median", "Processor time", "The broker's"], rows)
    for count in BURST, LONG_BURST:
        targets.at_most(f"The last of {count} updates", delays[Displayd, count],
                        delays[BareSubscriber, count] + 2 * MATRIXORBITAL.seconds(REAL_FRAME))
    cost = costs[Displayd, LONG_BURST]
    targets.judge(f"Each of {LONG_BURST} updates: processor", f"at most {1e6 * UPDATE_COST:.0f} µs",
                  f"{1e6 * cost:.1f} µs", cost <= UPDATE_COST)
