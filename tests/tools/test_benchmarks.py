"""The benchmarks run and label what they report. Their times are not judged here."""
import os
import sys
from pathlib import Path

import pytest

from harness import succeed
from runs import ROOT


def benchmark(name, *arguments):
    return succeed([sys.executable, "-B", ROOT / "jobs" / name, "--repeats", 1, *arguments])


def rows_of(text):
    return [line.strip("| ").split(" | ") for line in text.splitlines()[2:] if line[:1] == "|"]


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="an exchange needs two cores")
def test_scaling_measures_up_to_the_cores_and_projects_beyond():
    rows = rows_of(benchmark("scaling.py", ROOT / "cases/sod1.opts", "--cores", 2, "--",
                             "-mesh_cells", 2400))
    assert [row[0] for row in rows if row[1] == "measured"] == ["1", "2"]
    projected = {int(row[0]): row for row in rows if row[1] == "projected"}
    assert sorted(projected) == [2**k for k in range(1, 11)]
    assert float(projected[4][5]) > 0.8
    assert Path("runs/scaling/scaling.png").exists()


def test_accuracy_has_a_row_for_each_case():
    rows = rows_of(benchmark("accuracy.py", "--cells", 40))
    assert [len(row) for row in rows] == [8] * 6 and Path("runs/accuracy/accuracy.png").exists()


def test_speed_reports_both_schemes():
    assert [row[0] for row in rows_of(benchmark("speed.py", "--only", "step_costs"))] == [
        "split", "high_order"]
