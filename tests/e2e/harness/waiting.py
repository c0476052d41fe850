"""Waiting for a condition, never for a fixed time."""

import time
from typing import Any, Callable, TypeVar

T = TypeVar("T")

TIMEOUT = 30.0  # only a failing test waits this long


def wait_for(condition: Callable[[], T], what: str | Callable[[], str] = "a condition",
             timeout: float = TIMEOUT) -> T:
    """Returns the condition's first true value."""
    __tracebackhide__ = True
    deadline = time.monotonic() + timeout
    pause = 0.002
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited {timeout:g} s for {what() if callable(what) else what}")
        time.sleep(pause)
        pause = min(2 * pause, 0.025)
    return value


def wait_equal(get: Callable[[], Any], expected: Any, timeout: float = TIMEOUT) -> None:
    __tracebackhide__ = True
    wait_for(lambda: get() == expected, lambda: f"{expected!r}, but got {get()!r}", timeout)
