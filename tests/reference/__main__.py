"""Rewrites the generated parts. Its argument is a build folder that has displayd-tables."""

import sys
from pathlib import Path

from .parts import read_tables, stale_files

ROOT = Path(__file__).resolve().parents[2]

try:
    for name, text in stale_files(ROOT, read_tables(Path(sys.argv[1]))).items():
        (ROOT / name).write_text(text, encoding="utf-8")
        print(f"Rewrote {name}")
except (OSError, ValueError) as error:
    sys.exit(str(error))
