"""What the daemon holds, as the kernel tells it."""

import contextlib
import re
import time
from dataclasses import dataclass
from pathlib import Path

SAMPLES, SAMPLE_SPACING = 5, 0.04


@dataclass(frozen=True)
class Usage:
    memory: int  # KiB of heap, stack and other anonymous pages
    descriptors: int
    children: int  # zombies too


def _status(pid: int) -> str:
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/status").read_text()
    return ""


def children_of(pid: int) -> list[int]:
    pids = (int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [child for child in pids if f"\nPPid:\t{pid}\n" in _status(child)]


def is_alive(pid: int) -> bool:
    return bool(re.search(r"^State:\s+[^ZX\s]", _status(pid), re.MULTILINE))


def is_sanitized(pid: int) -> bool:
    return "libasan" in Path(f"/proc/{pid}/maps").read_text()


def _sample(pid: int) -> Usage:
    memory = re.search(r"^RssAnon:\s+(\d+)", _status(pid), re.MULTILINE)
    assert memory, "the daemon is gone"
    return Usage(int(memory[1]), len(list(Path(f"/proc/{pid}/fd").iterdir())),
                 len(children_of(pid)))


def measure(pid: int) -> Usage:
    """The least of a few samples, since a write of the state takes a child and a descriptor."""
    samples = []
    for _ in range(SAMPLES):
        samples.append(_sample(pid))
        time.sleep(SAMPLE_SPACING)
    return Usage(*map(min, zip(*(vars(sample).values() for sample in samples))))


def growth(first: Usage, now: Usage, memory_slack: int) -> str | None:
    slack = Usage(memory_slack, 0, 0)
    grown = [f"{name} grew from {before} to {getattr(now, name)}"
             for name, before in vars(first).items()
             if getattr(now, name) > before + getattr(slack, name)]
    return ", ".join(grown) or None
