"""Holds an emulator's count of an action against how often it was asked for."""

import threading

from harness import Device


class Tally:
    """
    Each request is good for one run. That lapses with its result or, if the result leaves it open,
    at the next checkpoint, so a request that was lost long ago cannot hide one that ran twice.
    """

    def __init__(self, device: Device, counter: str, findings: list[str]) -> None:
        self.runs = 0
        self._device, self._counter, self._findings = device, counter, findings
        self._lock = threading.Lock()
        self._allowed = 0
        self._count = self._read() or 0

    def _read(self) -> int | None:
        """None while it has no power."""
        look = self._device.look()
        return {**look, **look["details"]}.get(self._counter)

    def allow(self) -> None:
        with self._lock:
            self._allowed += 1

    def audit(self, lapsing: int = 0) -> None:
        """`lapsing` requests have either run by now or never will."""
        with self._lock:
            count = self._read()
            if count is None:
                return
            new, self._count = count - self._count, count
            if new > self._allowed:
                self._findings.append(f"{self._device.name}: an action ran too often: {new} more "
                                      f"{self._counter}, with {self._allowed} asked for")
            self.runs += new
            self._allowed = max(0, self._allowed - max(new, lapsing))

    def close_round(self) -> None:
        self.audit(lapsing=self._allowed)
