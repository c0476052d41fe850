"""What a process and its children have used, read from /proc."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

KIB = 1024


def _threads(pid: int) -> list[Path]:
    return list(Path(f"/proc/{pid}/task").iterdir())


def _number(path: Path, name: str) -> int:
    return int(re.search(rf"^{name}:\s+(\d+)", path.read_text(), re.MULTILINE)[1])


def children(pid: int) -> list[int]:
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            if _number(status, "PPid") == pid and "(zombie)" not in status.read_text():
                found.append(int(status.parent.name))
        except OSError:
            continue  # it has ended meanwhile
    return found


def _family_threads(pid: int) -> list[Path]:
    return [thread for member in (pid, *children(pid)) for thread in _threads(member)]


def cpu_seconds(pid: int) -> float:
    """In user space and in the kernel, with the children that live or have been waited for."""
    return sum(int((thread / "schedstat").read_text().split()[0])
               for thread in _family_threads(pid)) / 1e9 + _reaped_seconds(pid)


def loop_seconds(pid: int) -> float:
    """Without the children."""
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def peak_resident(pid: int) -> int:
    return KIB * _number(Path(f"/proc/{pid}/status"), "VmHWM")


def _reaped_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def is_asleep(pid: int) -> bool:
    return "(sleeping)" in Path(f"/proc/{pid}/status").read_text()


def unsent_bytes(port: int) -> int:
    """What the kernel holds for the clients of an IPv4 server."""
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    return sum(int(row[4].partition(":")[0], 16) for row in rows
               if row[1].endswith(f":{port:04X}"))


def wake_ups(pid: int) -> tuple[int, int]:
    """Each time that a thread has gone to sleep: of the process, and of its children."""
    own, family = (sum(_number(thread / "status", "voluntary_ctxt_switches") for thread in threads)
                   for threads in (_threads(pid), _family_threads(pid)))
    return own, max(family - own, 0)


@dataclass
class Memory:
    """In bytes. A page that a process shares with its children counts once."""
    dirty: int
    resident: int
    processes: int


def memory(pid: int) -> Memory:
    """Private_Dirty would leave out all that a forked child still shares; Pss_Anon does not."""
    own, *others = (Path(f"/proc/{member}/smaps_rollup") for member in (pid, *children(pid)))
    added = sum(_number(other, kind) for other in others
                for kind in ("Private_Clean", "Private_Dirty"))
    return Memory(dirty=KIB * sum(_number(member, "Pss_Anon") for member in (own, *others)),
                  resident=KIB * (_number(own, "Rss") + added), processes=1 + len(others))
