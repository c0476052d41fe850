"""The benchmark's instruments. Nothing here says that the daemon is fast."""

import itertools
import subprocess
import sys

import pytest

from bench import usage
from bench.contenders import Displayd, Lcdproc, Script
from bench.frames import full_frames, single_changes
from bench.models import MATRIXORBITAL, MODELS
from bench.protocols import median_delays
from bench.report import percentile


def changed_cells(frames):
    return {sum(a != b for a, b in zip("".join(old), "".join(new)))
            for old, new in itertools.pairwise(itertools.islice(frames, 100))}


def test_frames_change_one_cell_or_all():
    assert changed_cells(single_changes((8, 10))) == {1}
    assert changed_cells(full_frames((8, 10))) == {18}


def test_percentile_is_by_nearest_rank():
    assert percentile(range(200, 0, -1), 99) == 198


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.title)
def test_no_frame_beats_its_physical_limit(model):
    with Displayd([model]) as displayd:
        displayd.hear_results()
        to_glass, to_result = median_delays(displayd, full_frames(model.widths), 1)
    assert (to_result if model.judged_by_result else to_glass) >= model.seconds(model.frame)


@pytest.mark.parametrize("rival", [Lcdproc, Script])
def test_the_rivals_draw(rival):
    with rival() as running:
        delay = running.show(next(full_frames(MATRIXORBITAL.widths)))
    assert delay >= MATRIXORBITAL.seconds(MATRIXORBITAL.frame)


def test_memory_counts_a_child_and_what_it_shares_once():
    size = 50_000_000
    program = (f"import os, sys; shared = b'x' * {size}\n"
               f"if not os.fork(): own = b'y' * {size}; print(flush=True)\n"
               "sys.stdin.read()")
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as family:
        family.stdout.readline()
        memory = usage.memory(family.pid)
    assert memory.processes == 2
    assert 2 * size < memory.dirty < memory.resident < 2.8 * size
