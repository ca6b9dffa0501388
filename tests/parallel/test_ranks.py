"""The same bits on any number of ranks, and the shape of the communication."""
import os
import re

import numpy as np
import pytest

from harness import assert_same_figures, assert_same_series, command, execute, solve, succeed
from runs import error, program

RUNS = {
    "default": ("sod1", dict(output_distribution=True)),
    "split": ("blast1", dict(scheme="split", criterion_convection=True, time_final=1e-4)),
    "unsplit, periodic": ("sod2", dict(scheme="unsplit", left_boundary="periodic",
                                       right_boundary="periodic")),
    "positivity": ("shock1", dict(scheme="split", scheme_order=1, scheme_positivity=True,
                                  time_max_steps=200)),
    "walls": ("couette", dict(collision="es_bgk", gas="air", left_accommodation=0.8, mesh_cells=53,
                              steady_tolerance=0.3)),
    "kinetic, portable": ("shock1", dict(model="kinetic", kernels="portable", collision="shakhov",
                                         time_max_steps=100)),
    "fluid": ("blast2", dict(model="fluid", time_final=1e-4)),
    "viscous fluid": ("couette", dict(model="fluid", fluid="navier_stokes", right_temperature=400,
                                      initial_density=0.01, time_max_steps=300)),
    "inviscid hybrid": ("sod1", dict(fluid="euler", mesh_cells=400, time_final=0.01)),
    "open ends": ("sod2", dict(mesh_cells=60, time_final=0.15, output_distribution=True)),
    "steady, with output": ("fourier", dict(mesh_cells=30, left_temperature=900,
                                            right_boundary="inflow", output_interval=1e-5,
                                            steady_tolerance=0.1)),
    "rescued cells": ("sod2", dict(collision="shakhov", initial_density=(1e-4, 1e-14),
                                   left_boundary="diffuse", initial_velocity=2000, mesh_cells=60,
                                   velocity_nodes=200, time_final=0.01)),
    "near vacuum": ("sod1", dict(initial_velocity=(-2000, 2000), time_final=0.006)),
}


@pytest.mark.parametrize("run", RUNS)
def test_same_bits_on_any_number_of_ranks(run):
    name, options = RUNS[run]
    serial = solve(name, output="serial", **options).summary
    for ranks, balance in (2, True), (3, True), (3, False), (7, True):
        summary = solve(name, ranks=ranks, balance=balance, **options).summary
        assert_same_series("out", "serial")
        assert_same_figures(summary, serial)
        assert summary["collective_output"] is True
        assert summary["ranks"] == ranks and (balance or summary["repartitions"] == 0)


@pytest.mark.parametrize("scheme", ["high_order", "split"])
def test_64_ranks(scheme):
    options = dict(scheme=scheme, time_max_steps=70, initial_breaks=-16)  # waves leave on the left
    solve("sod1", output="serial", **options)
    last = solve("sod1", ranks=64, **options).last
    assert_same_series("out", "serial")
    assert len(np.unique(last["rank"])) == 64


def test_surplus_ranks_idle_with_a_warning():
    options = dict(mesh_cells=13, time_max_steps=70, output_distribution=True)
    solve("couette", output="serial", **options)
    done = execute(command("couette", ranks=5, **options))
    assert done.returncode == 0 and done.stderr.count("3 of 5 ranks are in use") == 1
    assert_same_series("out", "serial")


def test_kernels_agree_to_round_off():
    portable = solve("sod2", kernels="portable", output="portable").last
    for kernels in "auto", "avx2":
        done = execute(command("sod2", kernels=kernels))
        if "this processor or build lacks them" not in done.stderr:
            assert error(solve("sod2", kernels=kernels).last, portable) < 1e-11


def test_cuts_follow_the_zone():
    moving, fixed = (solve("shock1", mesh_cells=1200, ranks=4, balance=balance)
                     for balance in (True, False))
    assert moving.summary["repartitions"] > 3
    assert moving.summary["work_balance"] > 0.85 > 0.6 > fixed.summary["work_balance"]
    assert np.count_nonzero(moving.last["rank"] == 3) > 400
    assert np.count_nonzero(fixed.last["rank"] == 3) == 300


def blocking_collectives(steps, **options):
    arguments = command("shock1", ranks=2, time_max_steps=steps, output_times=1, balance=False,
                        **options)
    arguments[1:1] = ["-x", f"LD_PRELOAD={program('../lib/libcount_collectives.so')}"]
    return max(map(int, re.findall(r"blocking collectives: (\d+)", succeed(arguments))))


def test_an_ordinary_step_has_no_blocking_collective():
    assert blocking_collectives(700) == blocking_collectives(100)
    in_tiles = dict(mesh_cells=4800, tile_kib=64)
    assert blocking_collectives(700, **in_tiles) == blocking_collectives(100, **in_tiles)
    assert (blocking_collectives(700, scheme="split")
            == blocking_collectives(100, scheme="split") + 600)


def test_phases_show_in_log_view():
    text = succeed(command("shock1", "-log_view", "-options_left", ranks=2),
                   env={**os.environ, "PETSC_OPTIONS": "-output_interval 0.005"})
    for phase in "Fluid Criterion Stream Relax Ghosts Monitor Repartition Checkpoint".split():
        assert re.search(rf"^Mmpar{phase} +[1-9]", text, re.MULTILINE)
    assert re.search(r"^MmparSnapshot +9 ", text, re.MULTILINE)
    assert re.search(r"^VecScatterBegin +[1-9]", text, re.MULTILINE)
    assert "There are no unused options" in text
