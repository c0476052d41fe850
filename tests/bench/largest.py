"""The largest state: every display has all its screens, and every text all its characters."""

import itertools
import json
import time
from pathlib import Path
from typing import Callable

from harness import Daemon, wait_for

from . import usage
from .contenders import Displayd
from .models import MATRIXORBITAL
from .report import Targets, mb, ms, print_table

DISPLAYS, SCREENS, TEXT = 256, 32, 1024
KEYS = ("text", *(f"line{number + 1}" for number in range(len(MATRIXORBITAL.widths))))
TEXTS = {"Cyrillic words": "Съешь ещё этих мягких французских булок ",
         "four-byte characters": "\U00020BB7\U00020B9F\U0002000B"}
START_LIMIT, STALL_LIMIT = 3, 0.1
WATCH = 6  # seconds: each screen's turn ends once
PATIENCE = 120


def write_state(path: Path, names: list[str], words: str) -> None:
    """As the daemon does, with a line for each display."""
    text = "".join(itertools.islice(itertools.cycle(words), TEXT))
    screens = [{"screen": f"s{number}", **dict.fromkeys(KEYS, text)} for number in range(SCREENS)]
    state = json.dumps({"screens": screens}, ensure_ascii=False)
    members = ",\n".join(f'"{name}":{state}' for name in names)
    path.write_text(f'{{"version":1,"displays":{{\n{members}\n}}}}\n', encoding="utf-8")


def time_until_logged(daemon: Daemon, action: Callable[[], None], text: str) -> tuple[float, float]:
    """By the clock, and on the processor."""
    earlier, start = len(daemon.log()), time.monotonic()
    pid = daemon.pid if daemon.running else None
    before = usage.loop_seconds(pid) if pid else 0
    action()
    wait_for(lambda: text in daemon.log()[earlier:], text, PATIENCE)
    return time.monotonic() - start, usage.loop_seconds(daemon.pid) - before


def watch_a_save(daemon: Daemon, path: Path) -> tuple[float, float, int]:
    """The longest wait for an answer, by the clock and on the processor, and the most memory."""
    old, end = path.stat().st_ino, time.monotonic() + WATCH
    daemon.command("d0", brightness=50)
    waits, work, dirty = [], [], 0
    while time.monotonic() < end or path.stat().st_ino == old:
        assert time.monotonic() < end + PATIENCE, "the state is not stored"
        start, before = time.monotonic(), usage.loop_seconds(daemon.pid)
        daemon.http.get("/healthz")
        time.sleep(0.005)
        waits.append(time.monotonic() - start)
        work.append(usage.loop_seconds(daemon.pid) - before)
        if not dirty and path.with_suffix(".json.new").exists():
            dirty = usage.memory(daemon.pid).dirty
    return max(waits), max(work), dirty


def measure_one(targets: Targets, title: str, words: str) -> list[str]:
    with Displayd([MATRIXORBITAL] * DISPLAYS) as displayd:
        daemon, path = displayd.daemon, displayd.lab.path("state") / "state.json"
        daemon.stop()
        write_state(path, list(displayd.models), words)
        start = time_until_logged(daemon, lambda: daemon.start(wait=False), " started\n")
        for name in displayd.models:  # what reading them leaves behind counts too
            assert daemon.http.get(f"/api/v1/displays/{name}").status == 200
        *stall, dirty = watch_a_save(daemon, path)
        changed = daemon.config_path.read_text().replace("sensors = none",
                                                         "sensors = none\nrefresh = 59")
        reload = time_until_logged(daemon, lambda: daemon.reload(changed), "reloaded the config")
        assert len(daemon.state(f"d{DISPLAYS - 1}")["screens"]) == SCREENS
        size, memory = path.stat().st_size, max(dirty, usage.peak_resident(daemon.pid))
        daemon.kill()
    times = ("start", start, START_LIMIT), ("reload", reload, START_LIMIT), \
        ("stall", stall, STALL_LIMIT)
    for measure, (seconds, _), limit in times:
        targets.at_most(f"The largest state, {title}: {measure}", seconds, limit)
    targets.judge(f"The largest state, {title}: memory", f"at most {mb(2 * size)}", mb(memory),
                  memory <= 2 * size)
    return [title, mb(size), *(f"{ms(clock)} ({ms(cpu)})" for _, (clock, cpu), _ in times),
            mb(memory)]


def measure(targets: Targets) -> None:
    print_table(f"{DISPLAYS} displays of {SCREENS} full screens (with the loop's processor time)",
                ["Text", "File", "Start", "Reload that changes all", "Longest stall",
                 "Most memory"],
                [measure_one(targets, title, words) for title, words in TEXTS.items()])
