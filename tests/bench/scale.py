"""Many Matrix Orbitals, each on its own pty, and each with one changed character at a time."""

import gc
import itertools
import statistics
import time
from dataclasses import dataclass

from . import usage
from .contenders import Displayd
from .frames import Frame, Glass, single_changes
from .models import MATRIXORBITAL
from .report import Targets, ms, percentile, print_table

RATE = 10  # updates a second, for each display
SECONDS = {1: 15, 25: 10, 100: 10, 256: 15}  # by displays; the state file is written every 10 s
SETTLING = 4  # seconds, until the broker has digested the discovery messages
SHARE = 0.15
FLAT = 1.2  # what "flat" allows for noise


@dataclass
class Load:
    delays: list[float]  # infinite for an update that never showed
    seconds: float
    cpu: float
    broker_cpu: float
    emulator_cpu: float

    @property
    def cost(self) -> float:
        return self.cpu / len(self.delays)


def send_evenly(displayd: Displayd, frames: list[Frame]) -> list[tuple[str, Frame, float]]:
    """Returns each update's display, frame and time."""
    step = 1 / (RATE * len(displayd.models))
    start = time.monotonic()
    updates = []
    gc.disable()  # a collection would hold updates back, and then send them in a bunch
    for index, (frame, name) in enumerate(itertools.product(frames, displayd.models)):
        time.sleep(max(0, start + index * step - time.monotonic()))
        updates.append((name, frame, displayd.send(frame, name)))
    gc.enable()
    return updates


def run_load(count: int, seconds: int) -> Load:
    first, *frames = itertools.islice(single_changes(MATRIXORBITAL.widths), 1 + RATE * seconds)
    with Displayd([MATRIXORBITAL] * count) as displayd:
        send_evenly(displayd, [first])
        time.sleep(SETTLING)
        glasses = {name: Glass(device) for name, device in displayd.emulators.devices.items()}
        pids = displayd.process.pid, displayd.broker.pid, displayd.emulators.pid
        before = [usage.cpu_seconds(pid) for pid in pids]
        updates = send_evenly(displayd, frames)
        time.sleep(1 / RATE)
        used = [usage.cpu_seconds(pid) - start for pid, start in zip(pids, before)]
        for glass in glasses.values():
            glass.fetch()
    delays = [glasses[name].delay(frame, sent) or float("inf") for name, frame, sent in updates]
    return Load(delays, seconds, *used)


def measure(targets: Targets) -> None:
    loads = {count: run_load(count, seconds) for count, seconds in SECONDS.items()}
    print_table(f"Many displays, {RATE} updates a second each, from the publish to the glass",
                ["Displays", "Updates", "Median", "p99", "Longest", "Of a core", "For each update",
                 "Broker", "Emulators"],
                [[count, len(load.delays), ms(statistics.median(load.delays)),
                  ms(percentile(load.delays, 99)), ms(max(load.delays)),
                  f"{load.cpu / load.seconds:.1%}", f"{1e6 * load.cost:.0f} µs",
                  f"{load.broker_cpu / load.seconds:.1%}",
                  f"{load.emulator_cpu / load.seconds:.1%}"] for count, load in loads.items()])
    one, few, most = loads[1], loads[25], loads[256]
    share, growth = most.cpu / most.seconds, most.cost / few.cost
    targets.judge("256 displays: processor", f"at most {SHARE:.0%} of a core", f"{share:.1%}",
                  share <= SHARE)
    targets.at_most("256 displays: p99", percentile(most.delays, 99),
                    percentile(one.delays, 99) + 0.005)
    targets.judge("Cost of an update, 256 against 25 displays", f"at most {FLAT}x",
                  f"{growth:.2f}x", growth <= FLAT)
