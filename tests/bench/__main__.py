"""Measures displayd beside LCDd and a plain script, and says which targets it meets."""

import argparse
import os
import platform
import re
import time
from pathlib import Path

from . import crowd, footprint, largest, outset, pixels, protocols, rest, rivals, scale
from .report import Targets

PARTS = {
    "character": rivals.measure_character,
    "burst": rivals.measure_burst,
    "digit": pixels.measure_digit,
    "scroll": pixels.measure_scroll,
    "protocols": protocols.measure,
    "idle": footprint.measure_idle,
    "memory": footprint.measure_memory,
    "scale": scale.measure,
    "http": rest.measure,
    "crowd": crowd.measure,
    "outset": outset.measure,
    "largest": largest.measure,
}


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(),
                      re.MULTILINE | re.IGNORECASE)
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
            f"Linux {platform.release()}, load average {os.getloadavg()[0]:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(PARTS)}; by default, all")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; choose from {', '.join(PARTS)}")

    print(describe_machine(), flush=True)
    start, targets = time.monotonic(), Targets()
    for part in parts:
        PARTS[part](targets)
    targets.print()
    print(f"\nThat took {time.monotonic() - start:.0f} s.")


if __name__ == "__main__":
    main()
