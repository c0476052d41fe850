"""Lets faults loose at random times, several at once."""

import collections
import random
import time
from dataclasses import dataclass
from typing import Iterator, TextIO

from .faults import FAULTS, Course, Fault
from .site import Site

FAULTS_A_SECOND = 8
TICK = 0.01


@dataclass
class Outage:
    fault: Fault
    course: Course
    ends: float


class Storm:
    def __init__(self, site: Site, seed: int, journal: TextIO) -> None:
        self.struck: collections.Counter[str] = collections.Counter()
        self._site, self._journal = site, journal
        self._dice = random.Random(f"{seed} faults")
        self._outages: dict[str, Outage] = {}

    def _deal(self, count: int, fatal: bool) -> Iterator[Fault]:
        """Every kind is among the first `count`."""
        kinds = [fault for fault in FAULTS if (fatal or not fault.fatal)
                 and any(map(fault.suits, self._site.users.values()))]
        weights = [fault.weight for fault in kinds]
        hand = kinds + self._dice.choices(kinds, weights, k=max(0, count - len(kinds)))
        self._dice.shuffle(hand)
        yield from hand
        while True:
            yield from self._dice.choices(kinds, weights)

    def _begin(self, fault: Fault) -> bool:
        """False if all that it could strike is held by other faults."""
        free = [(user, held) for user in self._site.users.values() if fault.suits(user)
                and (held := fault.holds.format(display=user.display)) not in self._outages]
        if not free:
            return False
        user, held = self._dice.choice(free)
        print(f"{time.monotonic():.3f} {fault.name}: {user.display.name}", file=self._journal)
        course = fault.cause(self._site, user, self._dice)
        duration = next(course)
        self._outages[held] = Outage(fault, course, time.monotonic() + duration)
        return True

    def _end_those_due(self) -> None:
        for held, outage in list(self._outages.items()):
            if outage.ends > time.monotonic():
                continue
            del self._outages[held]
            try:
                next(outage.course)
            except StopIteration as end:
                self.struck[outage.fault.name] += end.value
        daemon = self._site.daemon
        assert "daemon" in self._outages or daemon.running, "the daemon ended by itself"

    def _pass_time(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        self._end_those_due()
        while time.monotonic() < until:
            time.sleep(TICK)
            self._end_those_due()

    def rage(self, count: int, fatal: bool, deadline: float) -> None:
        """Until `count` more have struck and are over. Only if `fatal` does the daemon end."""
        goal, faults = self.struck.total() + count, self._deal(count, fatal)
        while self.struck.total() < goal and time.monotonic() < deadline:
            self._pass_time(self._dice.expovariate(FAULTS_A_SECOND))
            if self.struck.total() + len(self._outages) < goal:
                fault = next(faults)
                while not self._begin(fault):
                    self._pass_time(TICK)
        while self._outages:
            self._pass_time(TICK)
