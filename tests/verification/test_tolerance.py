"""-tolerance against references and exact solutions, and as a user meets it."""
import math
import os
import re
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

import exact
from harness import (assert_same_bits, assert_same_series, command, execute, snapshots, solve,
                     start, succeed, wait_for)
from runs import Result, averaged, error, program, read_snapshot, reference, words
from tolerance import STATES, TUBE, steady_errors
from validation import PLATES

pytest_plugins = ["harness"]

UNIT = dict(gas="dimensionless", mesh_range=(0, 1))


def assert_estimate_holds(result, true_error, tolerance):
    summary = result.summary
    assert summary["tolerance_met"] and summary["error_estimate"] <= tolerance
    assert summary["error_estimate"] == pytest.approx(sum(summary["error_parts"].values()))
    assert true_error <= min(tolerance, 2 * summary["error_estimate"])
    assert not list(result.directory.glob("previous.*"))


def carried_round(batch, x, density, **options):
    """The result and its true error. In each unit of time the flow carries the gas once round, and
    leaves it as it was."""
    np.savetxt("start.txt", np.column_stack([x, density, 1 + 0 * x, 1 / density]),
               header="x density velocity temperature")
    result = batch.solve(None, **UNIT, **options, initial_file=Path("start.txt").resolve(),
                         left_boundary="periodic", right_boundary="periodic")
    return result, error(result.last, dict(density=density, temperature=1 / density))


@pytest.mark.parametrize("name, tolerance", [
    *((name, tolerance) for name in ("sod1", "sod2", "shock1", "shock2")
      for tolerance in (1e-2, 1e-3, 2e-4)), ("blast1", 1e-2), ("blast2", 1e-2)])
def test_the_papers_cases(batch, name, tolerance):
    result = batch.solve(name, tolerance=tolerance)
    true_error = error(result.last, reference(name))
    assert_estimate_holds(result, true_error, tolerance)
    assert true_error > 0.05 * tolerance


@pytest.mark.parametrize("tolerance", [1e-2, 2e-3])
@pytest.mark.parametrize("options", [dict(model="fluid"), dict(gas_viscosity=1e-9)])
def test_jumps_that_no_mesh_resolves(batch, options, tolerance):
    result = batch.solve(None, **TUBE, **options, tolerance=tolerance)
    cells = result.summary["cells"]
    x = (np.arange(50 * cells) + 0.5) / (50 * cells)
    density, theta = exact.riemann(*STATES, 5 / 3, (x - 0.5) / 0.1)
    assert_estimate_holds(result, error(result.last, dict(density=density, temperature=theta)),
                          tolerance)
    assert result.summary["mesh_order"] < 1.3


def test_free_flight_gets_its_own_velocity_grid(batch):
    result = batch.solve(None, **TUBE, gas_viscosity=1e6, velocity_nodes=14, tolerance=1e-3)
    x = (np.arange(4000) + 0.5) / 4000
    density, theta = exact.free_streaming(*STATES, (x - 0.5) / 0.1)
    assert result.summary["velocity_nodes"] > 40
    assert_estimate_holds(result, error(result.last, dict(density=density, temperature=theta)),
                          1e-3)


@pytest.mark.parametrize("loose", [dict(criterion_thresholds=(1, 2)), dict(criterion_scale=1e3)])
def test_the_cases_own_thresholds_are_not_believed(batch, loose):
    """These open no zone even when refined."""
    result = batch.solve("sod2", **loose, tolerance=5e-4)
    assert result.share > 0.05
    assert_estimate_holds(result, error(result.last, reference("sod2")), 5e-4)
    assert all(f"-{name} " in result.summary["chosen_options"] for name in loose)


def test_thresholds_are_lowered(batch):
    result = batch.solve("sod2", tolerance=1e-4)
    assert float(re.search(r"thresholds \S+,(\S+)", result.summary["chosen_options"])[1]) < 2e-4
    assert_estimate_holds(result, error(result.last, reference("sod2")), 1e-4)


def test_a_narrow_region_is_not_overlooked(batch):
    result = batch.solve(None, **UNIT, gas_viscosity=1e-5, initial_breaks=(0.5, 0.503),
                         initial_density=(1, 1.5, 1), initial_temperature=(1, 2 / 3, 1),
                         time_final=0.01, tolerance=1e-3)
    assert result.last["density"].max() > 1.3


@pytest.mark.parametrize("breaks", [(0.41, 0.42), (0.613, 0.617)])
def test_jumps_inside_cells_are_not_overlooked(batch, breaks):
    """A cell that the hot layer cuts starts as one Maxwellian, whose molecules are too slow."""
    result = batch.solve(None, **UNIT, gas_viscosity=1e9, initial_breaks=breaks, initial_density=1,
                         initial_temperature=(1, 10, 1), time_final=0.03, tolerance=4e-3)
    cold, hot = exact.State(1, 0, 1), exact.State(1, 0, 10)
    x = (np.arange(20000) + 0.5) / 20000
    density, _, theta = exact.free_flight((cold, hot, cold), breaks, x, 0.03)
    assert_estimate_holds(result, error(result.last, dict(density=density, temperature=theta)),
                          4e-3)


@pytest.mark.parametrize("tolerance, layer", [
    (1e-3, dict(initial_breaks=0.5, initial_tangential_velocity=(-1, 1))),
    (1e-2, dict(left_boundary="diffuse", left_temperature=0.3))])
def test_layers_thinner_than_a_cell_are_not_overlooked(batch, tolerance, layer):
    """Neither has an exact solution. A mesh with ten cells in the layer stands in for it."""
    flow = dict(UNIT, gas_viscosity=1e-4, initial_density=1, initial_temperature=1, time_final=0.1,
                **layer)
    result = batch.solve(None, **flow, tolerance=tolerance)
    resolved = batch.solve(None, output="resolved", **flow, mesh_cells=3200)
    assert result.summary["cells"] < 1600
    assert_estimate_holds(result, error(result.last, resolved.last), tolerance)


@pytest.mark.parametrize("waves, time", [(4, 10), (2, 60)])
def test_a_long_wave_that_comes_round_many_times_is_not_overlooked(batch, waves, time):
    x = (np.arange(4000) + 0.5) / 4000
    density = 1 + 0.05 * np.sin(2 * np.pi * waves * x)
    result, true_error = carried_round(
        batch, x, density, model="fluid", time_final=time, tolerance=1e-2)
    assert_estimate_holds(result, true_error, 1e-2)


def test_staircases_that_the_first_mesh_hides_are_not_overlooked(batch):
    """A molecule that left a wall at the speed v has gained a x / |v| along it, or at most a t."""
    result = batch.solve(None, **UNIT, gas_viscosity=1e8, initial_density=1, initial_temperature=1,
                         left_boundary="diffuse", right_boundary="diffuse", time_final=1,
                         tangential_acceleration=5, tolerance=2e-3)
    x = (np.arange(20 * result.summary["cells"]) + 0.5) / (20 * result.summary["cells"])
    v = (np.arange(-1000, 1000)[:, None] + 0.5) / 150
    weight = np.exp(-v**2 / 2) / np.exp(-v**2 / 2).sum()
    gained = 5 * np.minimum(1, np.where(v > 0, x, 1 - x) / abs(v))
    mean, square = ((weight * power).sum(axis=0).reshape(-1, 20).mean(axis=1)
                    for power in (gained, gained**2))
    exact_fields = dict(density=1 + 0 * mean, temperature=1 + (square - mean**2) / 3)
    assert_estimate_holds(result, error(result.last, exact_fields), 2e-3)


def test_a_wave_below_the_tolerance_counts_in_the_estimate(batch):
    x = (np.arange(4000) + 0.5) / 4000
    density = 1 + 1e-3 * np.sin(80 * np.pi * x)
    result, true_error = carried_round(
        batch, x, density, model="fluid", time_final=1, tolerance=1e-2)
    assert_estimate_holds(result, true_error, 1e-2)
    assert result.summary["error_estimate"] > 3e-4


def test_a_refined_run_that_fails_on_the_first_mesh_is_tried_on_the_next(batch):
    result = batch.solve("boltzmann_shock", tolerance=1e-2)
    assert result.summary["tolerance_met"] and result.summary["error_parts"]["collisions"] > 0


@pytest.mark.parametrize("options, ripple", [(dict(model="fluid"), 0.05), ({}, 0.005)])
def test_a_ripple_that_coarse_meshes_damp_away_is_not_overlooked(batch, options, ripple):
    x = (np.arange(4000) + 0.5) / 4000
    density = 1 + 0.3 * np.sin(2 * np.pi * x) + ripple * np.sin(60 * np.pi * x)
    result, true_error = carried_round(
        batch, x, density, **options, gas_viscosity=1e-10, time_final=1, tolerance=1e-3)
    assert_estimate_holds(result, true_error, 1e-3)


def test_waves_that_an_end_sends_in_are_not_overlooked(batch):
    """A supersonic stream carries in the density that its reservoir had."""
    times = np.linspace(0, 0.6, 1201)
    entering = 1 + 0.1 * np.sin(2 * np.pi * 40 * times)
    Path("end.opts").write_text(" ".join(words(
        dict(left_times=times, left_density=entering, left_temperature=1 / entering))))
    result = batch.solve(None, **UNIT, gas_viscosity=1e-10, initial_density=1, initial_velocity=2,
                         initial_temperature=1, left_boundary="inflow", time_final=0.6,
                         options_file=Path("end.opts").resolve(), tolerance=3e-3)
    density = np.interp(0.6 - (np.arange(20000) + 0.5) / 40000, times, entering)
    exact_fields = dict(density=density, temperature=1 / density)
    assert_estimate_holds(result, error(result.last, exact_fields), 3e-3)


def test_a_loose_iteration_is_tightened(batch):
    summary = batch.solve("fourier", steady="true", steady_tolerance=0.01, tolerance=1e-4).summary
    assert summary["residual"] <= 1e-7 and "-steady_tolerance 1e-07" in summary["chosen_options"]


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
@pytest.mark.parametrize("delta", PLATES)
@pytest.mark.parametrize("load", ["shear_stress", "heat_flux"])
def test_steady_loads(batch, load, delta, tolerance):
    drive = dict(right_wall_velocity=1e-5) if load == "shear_stress" else dict(
        right_temperature=1 + 1e-5)
    result = batch.solve(None, **UNIT, gas_viscosity=1 / (delta * math.sqrt(2)), initial_density=1,
                         initial_temperature=1, left_boundary="diffuse", right_boundary="diffuse",
                         steady="true", tolerance=tolerance, **drive)
    free = 1e-5 * math.sqrt(2 / math.pi) * (0.5 if load == "shear_stress" else 1)
    found = -result.summary["walls"]["left"][load] / free
    table_error = 1e-5  # its digits, and the flow's own size
    true_error = abs(found / PLATES[delta][load == "heat_flux"] - 1)
    assert_estimate_holds(result, true_error - table_error, tolerance)
    assert "density_error" in result.last


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
def test_the_steady_tables(batch, tolerance):
    def solve_steady(**options):
        shutil.rmtree("out", ignore_errors=True)
        return batch.solve(None, steady="true", **options)

    estimates, errors = np.array(list(steady_errors(solve_steady, tolerance))).T
    table_error = 1e-5  # of their digits
    assert len(errors) == 49 and errors.max() <= tolerance
    assert np.all(errors <= 2 * estimates + table_error)


def test_the_cells_errors_and_the_chosen_options():
    printed = succeed(command("sod2", tolerance=1e-3))
    result = Result.read(Path("out"))
    assert "numerical error, not the collision model's" in printed
    assert f"replace -tolerance by {result.summary['chosen_options']}\n" in printed
    true = abs(result.last["density"] - averaged(reference("sod2")["density"],
                                                 result.summary["cells"]))
    assert np.mean(true <= 2 * result.last["density_error"] + 1e-4 * true.max()) > 0.9
    assert result.last["density_error"].sum() < 10 * true.sum()
    assert all(np.isfinite(read_snapshot(path)["temperature_error"]).all()
               for path in snapshots("out"))
    again = solve("sod2", *result.summary["chosen_options"].split(), output="again").last
    assert_same_bits(again, {name: result.last[name] for name in again})
    for run, name in ("out", "band.svg"), ("again", "plain.svg"):
        succeed([program("mmpar-plot"), run, "--times", "last", "-o", name])
    assert ("opacity: 0.3;" in Path("band.svg").read_text().replace('0.3"', "0.3;")
            and "opacity: 0.3" not in Path("plain.svg").read_text())


def test_a_tolerance_out_of_reach_ends_with_the_best_result_and_can_go_on():
    done = execute(command("sod1", tolerance=2e-4, tolerance_max_cells=300))
    best = Result.read(Path("out"))
    assert done.returncode == 3 and "-tolerance 0.0002 is out of reach" in done.stderr
    assert not best.summary["tolerance_met"] and 220 <= best.summary["cells"] <= 300
    assert 2e-4 < error(best.last, reference("sod1")) < 2 * best.summary["error_estimate"]
    assert solve("sod1", tolerance=2e-4, restart="auto").summary["tolerance_met"]
    assert Path("out/previous.1/summary.json").exists()


def test_stops_in_the_middle_of_the_sequence_change_no_bit():
    options = dict(tolerance=3e-3, restart="auto")
    whole = solve("shock2", output="whole", **options)
    for stops in range(100):  # each invocation stops at its first report
        done = execute(command("shock2", walltime=1e-6, ranks=1 + (stops == 2), **options))
        if stops == 4 or done.returncode != 75:
            break
        assert "run the same command with -restart auto" in done.stdout
    assert done.returncode == 75
    resumed = solve("shock2", ranks=3, **options)
    assert_same_series("out", "whole")
    assert resumed.summary["error_estimate"] == whole.summary["error_estimate"]
    assert_same_bits(solve("shock2", **options).last, whole.last)
    refused = execute(command("shock2", collision="shakhov", **options))
    assert refused.returncode == 2 and "holds the runs of another case" in refused.stderr


def test_a_signal_stops_the_last_run_with_its_checkpoint():
    options = dict(tolerance=3e-3, restart="auto")
    launched = start(command("blast2", **options))
    wait_for(Path("out/snapshot_0001.h5").exists)
    os.kill(launched.pid, signal.SIGUSR1)
    assert launched.wait(60) == 75
    solve("blast2", ranks=2, **options)
    solve("blast2", output="whole", **options)
    assert_same_series("out", "whole")


@pytest.mark.parametrize("name, options, message", [
    ("sod1", dict(scheme="split"), "needs -scheme high_order"),
    ("sod1", dict(criterion="knudsen"), "overlooks weak flows"),
    ("sod1", dict(time_max_steps=5), "does not apply with -tolerance"),
    ("sod1", dict(restart="checkpoint.h5"), "must be auto with -tolerance"),
    ("couette", {}, "cannot judge a march with -steady_tolerance; add -steady")])
def test_what_cannot_be_judged_is_refused(batch, name, options, message):
    code, text = batch.attempt(name, tolerance=1e-3, **options)
    assert code == 2 and message in text
