"""The short, seeded run of every fuzz target. `./dev fuzz` is the long one."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_no_parser_fails_on_a_seeded_run():
    command = [ROOT / "tests/fuzz/run", "--short"]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout + run.stderr
    passed = set(re.findall(r"^(\w+): [1-9]\d+ inputs, no finding$", run.stdout, re.MULTILINE))
    protocols = {page.stem for page in (ROOT / "docs/devices").glob("*.md")}
    assert passed == {"config", "commands", "text", "state", "http", "template"} | protocols
