"""The command line, and the report."""

import argparse
import random
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path

from harness import Lab

from .run import Plan, Soak

FAULTS_A_ROUND, LEAST_ROUNDS = 100, 3


def parse_plan() -> Plan:
    parser = argparse.ArgumentParser(
        prog="./dev soak", description="Send random commands to every protocol amid random faults.")
    parser.add_argument("--faults", type=int, default=Plan.faults,
                        help="how many must strike (default %(default)s)")
    parser.add_argument("--seconds", type=float, default=Plan.seconds,
                        help="begin no fault after this long (default %(default)s)")
    parser.add_argument("--seed", type=int, default=random.randrange(10 ** 6),
                        help="of the commands and faults; their timing still varies")
    given = parser.parse_args()
    if given.faults < LEAST_ROUNDS or given.seconds <= 0:
        parser.error(f"it takes at least {LEAST_ROUNDS} faults, and some time")
    rounds = max(LEAST_ROUNDS, given.faults // FAULTS_A_ROUND)
    return Plan(given.seed, given.faults, rounds, given.seconds)


def print_report(soak: Soak, seconds: float) -> None:
    counts = soak.counts()

    def listed(*names: str) -> str:
        return ", ".join(f"{counts[name]} {name}" for name in names)

    print(f"\nSurvived {soak.struck.total()} faults in {seconds:.0f} s:")
    for name, count in soak.struck.most_common():
        print(f"{count:8} {name}")
    print(f"Commands: {listed('over HTTP', 'over MQTT')}")
    print(f"Results: {listed('done', 'superseded', 'pending', 'skipped', 'error')}")
    print(f"Lines and settings: {counts['slots']} as the model allows, "
          f"{counts['exact slots']} of them with only one value allowed")
    print(f"Actions and restarts: {counts['runs']} counted by the emulators, none too many")
    print(f"Readings: {counts['readings']}, none wrong")
    print(f"The slowest checkpoint: {max(soak.recoveries):.1f} s")
    for name, title in ("memory", "KiB"), ("descriptors", "Descriptors"), ("children", "Children"):
        print(f"{title} at the first process's checkpoints:",
              *(getattr(usage, name) for usage in soak.usages))


def main() -> int:
    plan, began = parse_plan(), time.monotonic()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    folder = Path(tempfile.mkdtemp(prefix="displayd-soak-"))
    print(f"Seed {plan.seed}; the logs are in {folder}, and stay there if it fails.", flush=True)
    try:
        with Lab(folder) as lab:
            soak = Soak(lab, plan.seed)
            soak.run(plan, lambda number: print(
                f"Round {number} of {plan.rounds}: {soak.struck.total()} faults, "
                f"all in order after {soak.recoveries[-1]:.1f} s", flush=True))
    except AssertionError as finding:
        print(f"FAILED: {finding}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    shutil.rmtree(folder)
    print_report(soak, time.monotonic() - began)
    if soak.struck.total() < plan.faults:
        print(f"The time was up before {plan.faults} faults.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
