"""What is drawn, and when it shows. Frames are digits, which every display has; all is seeded."""

import bisect
import itertools
import random
import time
from typing import Any, Iterable, Iterator, Sequence

from harness import TIMEOUT, Device
from harness.dots import read_lines

Frame = list[str]

LOOK_INTERVAL = 0.02


def _other_digit(digit: str, chance: random.Random) -> str:
    return str((int(digit) + chance.randint(1, 9)) % 10)


def full_frames(widths: Sequence[int]) -> Iterator[Frame]:
    """Each differs from the one before in every cell."""
    chance = random.Random(1)
    frame = ["0" * width for width in widths]
    while True:
        frame = ["".join(_other_digit(digit, chance) for digit in line) for line in frame]
        yield frame


def changes_at(widths: Sequence[int], places: Iterable[tuple[int, int]]) -> Iterator[Frame]:
    """Each differs from the one before at the next row and column."""
    chance = random.Random(2)
    frame = next(full_frames(widths))
    for row, column in places:
        line = frame[row]
        frame = list(frame)
        frame[row] = line[:column] + _other_digit(line[column], chance) + line[column + 1:]
        yield frame


def single_changes(widths: Sequence[int], rows: int | None = None) -> Iterator[Frame]:
    """By turns, early in the first and late in the last of `rows`."""
    last = (rows or len(widths)) - 1
    return changes_at(widths, itertools.cycle([(0, 2), (last, widths[last] - 2)]))


class Glass:
    """The emulator notes when each change happened, so it does not matter when we look."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._changes: list[dict[str, Any]] = []
        self.fetch()

    def fetch(self) -> None:
        self._changes += self._device.changes()

    def delay(self, frame: Frame, sent: float) -> float | None:
        """From `sent` until the glass first showed the frame, by the changes fetched so far."""
        first = bisect.bisect(self._changes, sent, key=lambda change: change["time"])
        return next((change["time"] - sent for change in self._changes[first:]
                     if change["glass"] == frame), None)

    def wait(self, frame: Frame, sent: float, timeout: float = TIMEOUT) -> float:
        """Sleeps first, to leave the processors to what is being measured."""
        while (delay := self.delay(frame, sent)) is None:
            if time.monotonic() > sent + timeout:
                raise TimeoutError(f"{self._device.name} shows {self._device.glass()}, not {frame}")
            time.sleep(LOOK_INTERVAL)
            self.fetch()
        return delay


class PixelGlass(Glass):
    """To look at each byte, the emulator would need longer than the wire does."""

    def fetch(self) -> None:
        self._look = self._device.look()

    def delay(self, frame: Frame, sent: float) -> float | None:
        delay = self._look["dots_changed_at"] - sent
        return delay if delay > 0 and read_lines(self._look) == frame else None
