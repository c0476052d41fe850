"""What it costs to have running: wake-ups while idle, and memory."""

import contextlib
import itertools
import time

from harness import wait_for

from . import models, usage
from .contenders import Contender, Displayd, Lcdproc, Luma, Script
from .frames import full_frames
from .report import Targets, mb, print_table
from .rivals import best_frame_interval

SETTLING = 5  # seconds, for the state file and the last of the start-up
IDLE = 60  # a whole period of the repaint and of MQTT's keep-alive
WARM_UP_UPDATES = 200

FOUR_SERIAL = (models.SUPERLCD, models.DCA2X16, models.MCA2X16, models.BIFC)
FIFTH_DISPLAYS = {  # with the limits of dirty and of resident memory
    "five serial displays": (models.MATRIXORBITAL, 2_000_000, 10_000_000),
    "four serial, one I2C": (models.KS480_I2C, 2_000_000, 10_000_000),
    "four serial, one OLED": (models.SSD1306, 2_500_000, 12_000_000),
}


def first_frame(contender: Contender) -> None:
    contender.show(next(full_frames(contender.models["d0"].widths)))


def measure_idle(targets: Targets) -> None:
    """All at once, since they do next to nothing."""
    contenders = [*(Displayd([model]) for model in (*models.MODELS, models.KS480_EVENT_PIN)),
                  Lcdproc(), Lcdproc(best_frame_interval()), Script()]
    rows = []
    with contextlib.ExitStack() as running:
        for contender in contenders:
            first_frame(running.enter_context(contender))
        time.sleep(SETTLING)
        starts = []
        for contender in contenders:
            contender.device.wire(clear=True)
            starts.append((usage.wake_ups(contender.process.pid), time.monotonic()))
        time.sleep(IDLE)
        for contender, (wake_ups, start) in zip(contenders, starts):
            seconds = time.monotonic() - start
            own, workers = ((now - then) / seconds
                            for now, then in zip(usage.wake_ups(contender.process.pid), wake_ups))
            sent = len(contender.device.wire().to_device) / seconds
            display = contender.models["d0"].title
            rows.append([contender.title, display, f"{own:.2f}", f"{workers:.2f}", f"{sent:.1f}"])
            if isinstance(contender, Displayd):
                targets.judge(f"Idle: {display}", "at most 2 wake-ups/s", f"{own:.2f}", own <= 2)
    print_table(f"Idle for {IDLE} s",
                ["", "Display", "Wake-ups/s", "Of its worker", "Bytes/s to the device"], rows)


def exercise(displayd: Displayd) -> None:
    """Both front ends, the state file, and text that has to be transliterated."""
    for name, model in displayd.models.items():
        for frame in itertools.islice(full_frames(model.widths), WARM_UP_UPDATES):
            displayd.send(frame, name)
            displayd.daemon.state(name)
        displayd.daemon.wait_shown(name, *frame)
        assert displayd.daemon.command(name, text="Küche €ж")["status"] == "done"
    wait_for(lambda: any(displayd.lab.path("state").iterdir()), "the state file")


def measure_memory(targets: Targets) -> None:
    used = {}
    for title, (fifth, dirty_limit, resident_limit) in FIFTH_DISPLAYS.items():
        with Displayd([*FOUR_SERIAL, fifth]) as displayd:
            exercise(displayd)
            ours = used[f"displayd, {title}"] = usage.memory(displayd.process.pid)
        for kind, size, limit in (("Dirty", ours.dirty, dirty_limit),
                                  ("Resident", ours.resident, resident_limit)):
            targets.judge(f"{kind} memory: {title}", f"at most {mb(limit)}", mb(size),
                          size <= limit)
    for rival in Lcdproc(), Script(), Luma([models.SSD1306]):
        with rival:
            first_frame(rival)
            used[f"{rival.title}, one display"] = usage.memory(rival.process.pid)
    print_table("Memory", ["", "Processes", "Private dirty", "Resident"],
                [[title, memory.processes, mb(memory.dirty), mb(memory.resident)]
                 for title, memory in used.items()])
