"""Prints Markdown tables as they are measured, and at the end each target as met or missed."""

import math
from typing import Sequence


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.{2 if seconds < 0.1 else 1}f} ms"


def mb(size: int) -> str:
    return f"{size / 1e6:.2f} MB"


def percentile(samples: Sequence[float], percent: int) -> float:
    """By nearest rank, so it is one of the samples."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]


def print_table(title: str, heads: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    cells = [heads, ["---"] * len(heads), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    print(f"\n{title}\n")
    for row in cells:
        print("|", " | ".join(map(str.ljust, row, widths)), "|", flush=True)


class Targets:
    def __init__(self) -> None:
        self._rows: list[tuple[str, str, str, str]] = []

    def judge(self, measure: str, target: str, figure: str, met: bool) -> None:
        self._rows.append((measure, target, figure, "met" if met else "MISSED"))

    def at_most(self, measure: str, seconds: float, limit: float) -> None:
        self.judge(measure, f"at most {ms(limit)}", ms(seconds), seconds <= limit)

    def print(self) -> None:
        met = sum(row[-1] == "met" for row in self._rows)
        print_table(f"Targets: {met} of {len(self._rows)} met",
                    ["Measure", "Target", "displayd", ""], self._rows)
