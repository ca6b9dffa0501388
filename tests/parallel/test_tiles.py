"""Large meshes go through several steps tile by tile, and nothing but the speed shows it."""
import os
import re
import signal
from pathlib import Path

import pytest

from harness import (assert_same_bits, assert_same_figures, assert_same_series, attribute, command,
                     ranks_of, snapshots, solve, start, succeed, wait_for)
from runs import Result

RUNS = {
    "default": ("sod1", dict(mesh_cells=6001, time_final=0.004, output_interval=0.0011,
                             output_distribution=True, checkpoint_steps=250)),
    "periodic": ("blast1", dict(mesh_cells=5003, left_boundary="periodic",
                                right_boundary="periodic", time_max_steps=333)),
    "walls": ("couette", dict(mesh_cells=3300, collision="es_bgk", time_max_steps=150)),
    "fluid": ("shock1", dict(mesh_cells=25000, model="fluid", time_max_steps=200)),
    "published": ("sod2", dict(mesh_cells=3000, scheme="split", time_max_steps=150)),
}


def solve_counting_stages(name, output, **options):
    log = succeed(command(name, "-log_view", output=output, **options))
    return (Result.read(Path(output)).summary,
            int(re.search(r"^MmparFluid +(\d+)", log, re.MULTILINE)[1]))


@pytest.mark.parametrize("run", RUNS)
def test_tiles_change_no_bit(run):
    name, options = RUNS[run]
    whole, stages = solve_counting_stages(name, "whole", tile_kib=0, **options)
    assert stages == (3 if run == "published" else 6) * whole["steps"]
    for ranks in 1, 2, 3:
        tiled, count = solve_counting_stages(name, "out", tile_kib=48, ranks=ranks, **options)
        assert count >= 3 * stages
        assert_same_series("out", "whole")
        assert_same_figures(tiled, whole)


def test_a_restart_may_change_the_tiles():
    options = dict(mesh_cells=4000, output_times=1, restart="auto")
    whole = solve("sod2", output="whole", tile_kib=0, time_max_steps=300, **options)
    for step, kib, ranks in (45, 40, 1), (131, 0, 2), (300, 100, 2):
        resumed = solve("sod2", time_max_steps=step, tile_kib=kib, ranks=ranks, **options)
        assert attribute(snapshots("out")[-1], "step") == step
    assert_same_bits(resumed.last, whole.last)


def test_slow_bursts_answer_a_signal_and_change_no_bit():
    options = dict(model="kinetic", mesh_cells=30000, velocity_nodes=64, output_times=2e-5, ranks=2)
    launched = start(command("sod1", **options))
    wait_for(Path("out/snapshot_0001.h5").exists)
    os.kill(ranks_of(launched)[1], signal.SIGUSR1)
    assert launched.wait(60) == 75
    options["time_max_steps"] = attribute("out/checkpoint.h5", "step") + 100
    solve("sod1", restart="auto", **options)
    solve("sod1", output="whole", tile_kib=0, **options)
    assert_same_series("out", "whole")
    assert (attribute("out/checkpoint.h5", "signal_speed")
            == attribute("whole/checkpoint.h5", "signal_speed"))


def test_a_slab_that_fits_the_cache_is_stepped_whole():
    summary, stages = solve_counting_stages("sod1", "out", mesh_cells=600)
    assert stages == 6 * summary["steps"]
