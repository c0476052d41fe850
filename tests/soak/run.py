"""Rounds of commands amid faults, each followed by a checkpoint."""

import collections
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Callable, Sequence

from harness import TIMEOUT, Lab

from . import commands, resources
from .fleet import FLEET, Display
from .site import Site
from .storm import Storm
from .user import User

MEMORY_SLACK, SANITIZED_MEMORY_SLACK = 256, 8192  # KiB
POLL = 0.05
RESTING_SHARE, RESTING_ROUNDS = 0.25, 2


class Finding(AssertionError):
    """The daemon broke a promise."""


@dataclass(frozen=True)
class Plan:
    seed: int
    faults: int = 1000
    rounds: int = 10
    seconds: float = 600  # no fault begins later than this

    def faults_by(self, number: int) -> int:
        return self.faults * number // self.rounds

    def is_fatal(self, number: int) -> bool:
        """One process lives through the first rounds, so that a leak has time to show."""
        return number > self.rounds * 2 / 3


class Soak:
    def __init__(self, lab: Lab, seed: int, fleet: Sequence[Display] = FLEET) -> None:
        self.site = Site(lab, fleet, seed)
        self.users = list(self.site.users.values())
        self.patience = TIMEOUT
        self.usages: list[resources.Usage] = []  # of the first process, at each checkpoint
        self.recoveries: list[float] = []
        self.struck: collections.Counter[str] = collections.Counter()
        self._lab, self._first_pid = lab, self.site.daemon.pid
        self.site.daemon.wait_online(*self.site.users)
        for user in self.users:
            for command in commands.opening(user.dice, user.display):
                user.post(command)

    def _await(self, complaint: Callable[[], str | None], subject: str) -> None:
        deadline = time.monotonic() + self.patience
        while (wrong := complaint()) and time.monotonic() < deadline:
            time.sleep(POLL)
        if wrong:
            raise Finding(f"{subject}, after {self.patience:g} s without a fault: {wrong}")

    def _check_display(self, user: User) -> None:
        """
        It must recover unprompted. Switching it on through the broker then shows that no earlier
        command is on its way or waiting, and that the glass is no leftover from before a restart.
        """
        requests = []

        def switch_on() -> str | None:
            requests.append(user.publish(commands.fence(user.display)))
            for request in requests:
                if request.result and request.result["status"] == "done":
                    user.model.settle_before(request.write)
                    return None
            return f"a command over MQTT got {requests[-1].result}"

        for step in user.complaint, switch_on, user.complaint:
            self._await(step, user.display.name)
        user.close_round()

    def _check_resources(self) -> None:
        pid = self.site.daemon.pid
        if pid != self._first_pid:
            return
        slack = SANITIZED_MEMORY_SLACK if resources.is_sanitized(pid) else MEMORY_SLACK
        self.usages.append(resources.measure(pid))

        def growth() -> str | None:
            if resources.growth(self.usages[0], self.usages[-1], slack):
                self.usages[-1] = resources.measure(pid)
            return resources.growth(self.usages[0], self.usages[-1], slack)

        self._await(growth, "the daemon")

    def checkpoint(self) -> None:
        began = time.monotonic()
        with ThreadPoolExecutor(len(self.users)) as pool:
            checks = [pool.submit(self._check_display, user) for user in self.users]
        self.recoveries.append(time.monotonic() - began)
        self._await(self.site.absence, "the daemon")
        self.site.check_stored()
        findings = self.site.findings + [str(check.exception()) for check in checks
                                         if check.exception()]
        if findings:
            raise Finding("\n".join(findings))
        self._check_resources()

    def _busy_users(self, plan: Plan, number: int) -> list[User]:
        """The others rest, so that their state is old enough to have to survive a SIGKILL."""
        dice = random.Random(f"{plan.seed} {(plan.rounds - number) // RESTING_ROUNDS}")
        return dice.sample(self.users, round(len(self.users) * (1 - RESTING_SHARE)))

    def _play_round(self, storm: Storm, plan: Plan, number: int, deadline: float) -> None:
        stop = threading.Event()
        with ThreadPoolExecutor(len(self.users)) as pool:
            jobs = [pool.submit(user.work, stop) for user in self._busy_users(plan, number)]
            try:
                storm.rage(plan.faults_by(number) - storm.struck.total(), plan.is_fatal(number),
                           deadline)
            finally:
                stop.set()
        for job in jobs:
            job.result()

    def run(self, plan: Plan, progress: Callable[[int], None] = lambda _: None) -> None:
        deadline = time.monotonic() + plan.seconds
        with self._lab.path("faults.log").open("w", buffering=1) as journal:
            storm = Storm(self.site, plan.seed, journal)
            self.struck = storm.struck
            for number in range(1, plan.rounds + 1):
                self._play_round(storm, plan, number, deadline)
                self.checkpoint()
                progress(number)
                if time.monotonic() > deadline:
                    break

    def counts(self) -> collections.Counter[str]:
        total = sum((user.counts for user in self.users), collections.Counter())
        total["runs"] = sum(user.tally.runs for user in self.users if user.tally)
        total["readings"] = sum(gauge.checked for user in self.users
                                for gauge in user.gauges.values())
        return total
