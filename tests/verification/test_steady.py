"""The solutions of -steady, and what it says where it has none or doubts it."""
import math

import numpy as np
import pytest

from runs import ROOT, case
from steady import (CHECKS, HARD, MILD, MODELS, evaporating, gap, gas, left_wall, shock, sliding,
                    sweeps_in_gap)
from steady_runs import Failure, Runner, faces_of, means_between
from steady_sweep import draw_case, judge


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Runner(tmp_path_factory.mktemp("steady")) as runner:
        yield runner


def shipped(name):
    return dict(options_file=case(name)[1])


@pytest.mark.parametrize("name", CHECKS)
def test_published_and_exact_values(runner, name):
    checks = list(CHECKS[name](runner.solve))
    assert checks
    assert [check for check in checks if not check.deviation <= check.tolerance] == []


@pytest.mark.parametrize("flow, model", zip(MILD, 2 * MODELS))
def test_mild_flows_take_at_most_50_sweeps(runner, flow, model):
    assert max(sweeps_in_gap(runner.solve, MILD[flow], model, mesh_cells=100)) <= 50


@pytest.mark.parametrize("flow", HARD)
def test_hard_flows_take_at_most_200_sweeps(runner, flow):
    assert max(sweeps_in_gap(runner.solve, HARD[flow], "shakhov", mesh_cells=100)) <= 200


@pytest.mark.parametrize("delta", [0.01, 10, 1e5])
def test_the_tolerance_is_met_and_bounds_the_error(runner, delta):
    options = gap(delta, collision="shakhov", left_temperature=2, **sliding(1))
    usual, rough = runner.solve(**options), runner.solve(**options, steady_tolerance=1e-3)
    assert usual.summary["residual"] <= 1e-8 < rough.summary["residual"] <= 1e-3
    assert left_wall(rough, "heat_flux") == pytest.approx(left_wall(usual, "heat_flux"), rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_a_mach_25_shock_stays_in_place_and_keeps_its_fluxes(runner, model):
    result = runner.solve(**shock(25, model, initial_breaks=1234, mesh_cells=100))
    assert result.summary["iterations"] <= 200 and result.summary["warnings"] == []
    last, speed, compression = result.last, 25 * math.sqrt(5 / 3), 4 * 625 / 628
    assert last["density"][[0, -1]] == pytest.approx([1, compression], rel=1e-6)
    assert last["density"] * last["velocity"] == pytest.approx(speed, rel=1e-4)
    assert np.interp(1234, last["x"], last["density"]) == pytest.approx((1 + compression) / 2,
                                                                        abs=0.01)


def test_a_mach_8_shock_beside_that_of_ugks1d(runner):
    last = runner.solve(**gas(1, 0.72, collision="shakhov", shock_mach=8, mesh_range=(-25, 25),
                              gas_constant=0.5, gas_viscosity=5 * math.sqrt(math.pi) / 16)).last
    x, density, temperature = np.loadtxt(ROOT / "tests/reference/shock_mach8.txt", unpack=True)
    compression, pressure_ratio = 4 * 64 / 67, (5 * 64 - 1) / 4
    for name, true, ratio in (("density", density, compression),
                              ("temperature", temperature, pressure_ratio / compression)):
        ours = np.interp(x, last["x"], last[name] - 1) / (ratio - 1)
        assert ours == pytest.approx(true, abs=0.01)


def test_the_shipped_cases_give_what_they_promise(runner):
    for name, flow in (("poiseuille", 4.5632e-8), ("thermal_creep", 2.8340e-9),
                       ("accelerated_channel", 2.6068e-4)):
        summary = runner.solve(**shipped(name)).summary
        assert summary["tangential_mass_flow"] == pytest.approx(flow, rel=1e-4, abs=0)
    result = runner.solve(**shipped("evaporation"))
    assert left_wall(result, "mass_flux") == pytest.approx(0.10994, rel=1e-4)
    assert left_wall(result, "heat_flux") == pytest.approx(15351, rel=1e-4)
    assert result.last["temperature"][-1] > result.last["temperature"][0]

    result = runner.solve(**shipped("standing_shock"))
    x, measured = np.loadtxt(ROOT / "tests/reference/alsmeyer_argon_mach2.05.txt", unpack=True)
    density = result.last["density"]
    ours = np.interp(1.094e-3 * (x - np.interp(0.5, measured, x)), result.last["x"], density)
    assert (ours - density[0]) / np.ptp(density) == pytest.approx(measured, abs=0.03)
    assert result.summary["shock_thickness"] == pytest.approx(4.7e-3, abs=5e-5)


@pytest.mark.parametrize("accommodation", [1, 0.3])
def test_without_collisions(runner, accommodation):
    """Maxwell's walls pass on alpha / (2 - alpha), and a surface emits Hertz and Knudsen's flux."""
    result = runner.solve(**gap(1e-9, **sliding(2), left_accommodation=accommodation,
                                right_accommodation=accommodation))
    assert left_wall(result, "shear_stress") == pytest.approx(
        -4 / math.sqrt(2 * math.pi) * accommodation / (2 - accommodation), rel=1e-5)
    result = runner.solve(**gap(1e-9, left_boundary="evaporating", right_boundary="vacuum",
                                left_density=3, left_accommodation=accommodation))
    assert left_wall(result, "mass_flux") == pytest.approx(
        3 * accommodation / math.sqrt(2 * math.pi), rel=1e-5)


def test_dense_vapour_flows_into_a_vacuum_at_the_speed_of_sound(runner):
    last = runner.solve(**gap(1e4, left_boundary="evaporating", right_boundary="vacuum")).last
    mach = last["velocity"] / np.sqrt(5 / 3 * last["temperature"])
    assert np.interp([0.3, 0.7], last["x"], mach) == pytest.approx(1, abs=2e-3)


def test_a_mirror_stands_for_half_of_a_channel(runner):
    half = runner.solve(**gap(10, 0.81, mesh_range=(0, 0.5), right_boundary="specular",
                              tangential_acceleration=0.5))
    assert half.summary["tangential_mass_flow"] == pytest.approx(0.87071 / 2, rel=1e-4)


def test_a_closed_gap_keeps_its_mass_wherever_that_lay(runner):
    result = runner.solve(**gap(30, initial_breaks=0.123, initial_density=(7, 0.5),
                                left_temperature=20, right_wall_velocity=3))
    assert result.last["density"] @ result.last["cell_width"] == pytest.approx(
        7 * 0.123 + 0.5 * 0.877, rel=1e-12)


@pytest.mark.parametrize("end, velocity, temperature", [("periodic", 1, 4 / 3),
                                                        ("specular", 0, 5 / 3)])
def test_gas_without_friction_keeps_its_energy(runner, end, velocity, temperature):
    last = runner.solve(**gap(1, left_boundary=end, right_boundary=end, initial_breaks=0.5,
                              initial_velocity=(2, 0))).last
    assert last["velocity"] == pytest.approx(velocity, abs=1e-9)
    assert last["temperature"] == pytest.approx(temperature)


@pytest.mark.parametrize("options, flow", [({}, 9.10841e-9), (dict(mesh_cells=1000), 9.10841e-9),
                                           (dict(mesh_range=(0, 1e-2)), 9.1094e-8)])
def test_round_off_across_a_channel_casts_no_doubt_on_the_flow_along_it(runner, options, flow):
    summary = runner.solve(**shipped("thermal_creep"), initial_density=1.78, **options).summary
    assert summary["warnings"] == []
    assert summary["tangential_mass_flow"] == pytest.approx(flow, rel=1e-5, abs=0)


def test_knudsen_has_the_gradients_of_mass_normal_momentum_and_energy(runner):
    """As in a march. The steepest gradient in this flow is that of the tangential momentum."""
    last = runner.solve(**gap(10, tangential_acceleration=0.5, mesh_cells=100)).last
    density, theta = last["density"], last["temperature"]
    energy = density * (1.5 * theta + 0.5 * last["tangential_velocity"]**2)
    steepest = np.maximum(*(abs(np.gradient(np.log(q), last["x"])) for q in (density, energy)))
    path = 16 / (5 * math.sqrt(2 * math.pi)) / (10 * math.sqrt(2) * density)
    assert last["knudsen"][5:40] == pytest.approx((path * steepest)[5:40], rel=0.05)


def test_the_velocities_that_a_warning_names_end_it(runner):
    options = gap(100, tangential_acceleration=1000, mesh_cells=100)
    summary = runner.solve(**options).summary
    nodes = 2 * summary["velocity_nodes"]
    assert f"use -velocity_nodes {nodes}" in " ".join(summary["warnings"])
    assert runner.solve(**options, velocity_nodes=nodes).summary["warnings"] == []


def test_a_march_agrees_and_stays_where_it_starts(runner, tmp_path):
    """ES-BGK and internal energy have no published table."""
    options = gap(3, collision="es_bgk", gas_internal_dof=2, left_temperature=2, mesh_cells=64,
                  right_temperature=1, right_accommodation=0.6, tangential_acceleration=0.5)
    solved = runner.solve(**options)
    (solved.directory / "snapshot_0000.h5").rename(tmp_path / "steady.h5")
    del options["initial_density"], options["initial_temperature"]
    start = runner.march(**options, initial_file=tmp_path / "steady.h5", time_max_steps=0)
    assert start.last["density"].mean() == pytest.approx(1, rel=1e-12)
    end = runner.march(**options, initial_file=tmp_path / "steady.h5", steady_tolerance=1e-6)
    for name in "density", "temperature", "tangential_velocity":
        means = means_between(solved.last, name, faces_of(start.last))
        assert start.last[name] == pytest.approx(means, rel=1e-3)
        assert end.last[name] == pytest.approx(start.last[name], rel=3e-3)
    for key in "tangential_mass_flow", "tangential_heat_flow":
        assert end.summary[key] == pytest.approx(solved.summary[key], rel=2e-3)
    assert end.summary["walls"]["left"] == pytest.approx(solved.summary["walls"]["left"], rel=1e-3)


@pytest.mark.parametrize("options, message", [
    (dict(right_boundary="vacuum"), "3 the case has no steady state: all the gas leaves"),
    (dict(right_boundary="outflow", left_temperature=2), "3 -steady does not solve .*diffuse wall"),
    (dict(left_boundary="outflow", right_boundary="vacuum"), "3 -steady does not solve .*vacuum"),
    (dict(left_boundary="specular", right_boundary="specular", tangential_acceleration=1),
     "3 .*no wall holds back the gas"),
    (dict(left_temperature=9, steady_max_iterations=3), "3 no steady state was found in 3 sweeps"),
    (dict(left_temperature=9, walltime=1e-9), "3 a signal or -walltime has ended the run"),
    (dict(left_accommodation=0, right_accommodation=0, tangential_temperature_gradient=0.01),
     "2 -tangential_temperature_gradient.*needs a wall that accommodates"),
    (dict(velocity_nodes=31, left_temperature=2), "2 -velocity_nodes.*must be even"),
    (dict(velocity_range=(-9, 8), left_temperature=2), "2 -velocity_range.*must be symmetric"),
    (dict(left_frequency=1, left_temperature_amplitude=0.1), "2 -left_temperature_amplitude.*time"),
    *((option, f"2 -{next(iter(option))} .*-steady") for option in (
        dict(model="fluid"), dict(fluid="euler"), dict(scheme="split"), dict(time_cfl=0.5),
        dict(criterion="knudsen"), dict(time_max_steps=5), dict(output_interval=1),
        dict(output_probes=0.5), dict(checkpoint_steps=9), dict(balance="false"),
        dict(restart="checkpoint.h5")))])
def test_what_has_no_answer_says_why(runner, options, message):
    with pytest.raises(Failure, match=f"^exit {message}"):
        runner.solve(**gap(1, **options))


@pytest.mark.parametrize("options, message", [
    (gap(100, mesh_cells=6, left_temperature=100), "the mesh is too coarse"),
    (gap(1, left_temperature=2, velocity_nodes=12), "the velocity grid"),
    (gap(1, left_temperature=2, velocity_range=(-3, 3)), "the velocity grid"),
    (gas(1, 0.5, shock_mach=1.1, mesh_range=(-10, 10)), "widen -mesh_range"),
    (gap(1e5, **sliding(1e-10)), "round-off may be"),
    (dict(shipped("thermal_creep"), initial_density=1.78, tangential_temperature_gradient=1e-6),
     "round-off may be"),
    (dict(shipped("thermal_creep"), initial_density=1.78, mesh_cells=6), "the mesh is too coarse"),
    (gap(1, tangential_pressure_gradient=0.5), "too strong for the linear form"),
    (gap(1, **evaporating(1e-3, 1), right_density=1e-3, tangential_pressure_gradient=1e-5),
     "too strong for the linear form")])
def test_what_is_doubtful_draws_a_warning(runner, options, message):
    assert message in " ".join(runner.solve(**options).summary["warnings"])


@pytest.mark.parametrize("delta, cells, is_resolved", [(1e5, 100, True), (1e7, 200, True),
                                                       (1e7, 50, False), (1e5, 24, False)])
def test_conduction_in_very_dense_gas_is_right_or_warns(runner, delta, cells, is_resolved):
    """Fourier's law with k = 5/2 mu and mu in proportion to T, without the jump of about 1e-4."""
    result = runner.solve(**gap(delta, 1, left_temperature=10, mesh_cells=cells))
    exact = 2.5 / (delta * math.sqrt(2)) * (10**2 - 1) / 2
    assert (left_wall(result, "heat_flux") == pytest.approx(exact, rel=3e-4)) == is_resolved
    assert ("the mesh is too coarse" in " ".join(result.summary["warnings"])) != is_resolved


def test_random_cases_are_right_or_say_that_they_are_not(runner):
    outcomes = [judge(runner, draw_case(seed), marches=False)[0] for seed in range(2, 14)]
    assert set(outcomes) <= {"right", "warned", "no steady state", "not solved"}
    assert outcomes.count("right") >= 10
