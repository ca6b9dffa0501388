"""Boltzmann's operator in flows: beside published values, direct simulation and exact solutions."""
import math

import numpy as np
import pytest

from boltzmann import CHECKS, PRANDTL, alsmeyers_shock, shock2_error
from runs import case, error
from steady import evaporating, gap, left_wall, shock, sliding
from steady_runs import Failure, Runner, faces_of, means_between

pytest_plugins = ["harness"]

BOLTZMANN = dict(collision="boltzmann")


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Runner(tmp_path_factory.mktemp("boltzmann")) as runner:
        yield runner


def shipped(name, **options):
    return dict(options_file=case(name)[1], **BOLTZMANN, **options)


def order_of(result):
    return int(result.summary["options"].split("-collision_order ")[1].split()[0])


def warnings_of(result):
    return " ".join(result.summary["warnings"])


@pytest.mark.parametrize("name", CHECKS)
def test_published_and_simulated_values(runner, name):
    def solve(**options):
        result = runner.solve(**dict(options, mesh_cells=48))
        assert name == "simulated" or result.summary["iterations"] <= 100
        assert "collision_order" not in warnings_of(result)
        return result

    checks = list(CHECKS[name](solve))
    assert checks
    assert [check for check in checks if not check.deviation <= check.tolerance] == []


def test_alsmeyers_shock_is_nearer_than_with_shakhovs_model(runner):
    ours, shakhovs = (alsmeyers_shock(runner.solve, model)[1] for model in ("boltzmann", "shakhov"))
    assert ours < 0.02 < shakhovs


def test_a_mach_10_shock_of_hard_spheres_stands(runner):
    options = dict(shock(10, "boltzmann", mesh_cells=40, steady_tolerance=1e-5),
                   gas_viscosity_exponent=0.5, mesh_range=(-20, 12))
    last = runner.solve(**options).last
    assert last["density"] * last["velocity"] == pytest.approx(10 * math.sqrt(5 / 3), rel=2e-3)


@pytest.mark.parametrize("model", ["hybrid", "kinetic"])
def test_shock2_beside_direct_simulation(runner, model):
    result = runner.march(**shipped("shock2", model=model, mesh_cells=100))
    assert shock2_error(result) < 4e-3 and result.summary["warnings"] == []


def test_a_low_order_is_less_accurate_and_says_so(runner):
    low = runner.march(**shipped("shock2", mesh_cells=50, collision_order=6))
    assert "outgrown -collision_order 6" in warnings_of(low)
    advised = int(warnings_of(low).split("use -collision_order ")[1].split()[0])
    better = runner.march(**shipped("shock2", mesh_cells=50, collision_order=advised))
    assert better.summary["warnings"] == [] and shock2_error(better) < 0.5 * shock2_error(low)


def test_the_order_follows_the_case(runner):
    orders = [order_of(runner.march(**shipped(name, time_max_steps=0)))
              for name in ("couette", "shock2", "blast2")]
    assert orders[0] == 8 < orders[1] < orders[2]


def test_steady_flows_warn_too(runner):
    hot = gap(5, mesh_cells=16, steady_tolerance=1e-4, **BOLTZMANN)
    assert "outgrown" in warnings_of(runner.solve(**hot, right_temperature=10, collision_order=6))
    assert "very cold wall" in warnings_of(runner.solve(**hot, right_temperature=100))


def test_gas_that_comes_to_slide_too_fast_is_reported(runner):
    options = dict(gap(1, mesh_cells=8, **BOLTZMANN), left_boundary="periodic",
                   right_boundary="periodic")
    result = runner.march(**options, model="kinetic", tangential_acceleration=200, time_final=0.25)
    assert "round-off may spoil its collisions" in warnings_of(result)


def test_the_hybrid_model_follows_the_kinetic_one(runner):
    hybrid, kinetic = (runner.march(**shipped("sod1", mesh_cells=600, model=model))
                       for model in ("hybrid", "kinetic"))
    assert error(hybrid.last, kinetic.last) < 2.5e-4 and hybrid.share < 0.125


@pytest.mark.parametrize("name", ["blast1", "blast2"])
def test_shocks_that_the_mesh_does_not_resolve_are_stable(runner, name):
    options = shipped(name, mesh_cells=60, collision_order=12)
    ours = runner.march(**options).last
    del options["collision_order"]
    assert error(ours, runner.march(**dict(options, collision="shakhov")).last) < 3e-3


@pytest.mark.parametrize("model", ["fluid", "kinetic"])
def test_waves_of_shear_and_heat_decay_with_the_operators_coefficients(runner, model, tmp_path):
    """A step is over ten collision times long."""
    viscosity, size, cells, time = 2e-4, 1e-3, 32, 10
    x = (np.arange(cells) + 0.5) / cells
    wave = np.sin(2 * np.pi * x)
    temperature = 1 + size * wave
    np.savetxt(tmp_path / "start.txt", np.c_[x, 1 / temperature, temperature, 0 * x, size * wave],
               header="x density temperature velocity tangential_velocity")
    options = dict(gas="dimensionless", gas_viscosity=viscosity, mesh_range=(0, 1),
                   mesh_cells=cells, initial_file=tmp_path / "start.txt", left_boundary="periodic",
                   right_boundary="periodic", model=model, **BOLTZMANN)
    if model == "fluid":
        options["fluid"] = "navier_stokes"

    def amplitudes(time):
        last = runner.march(**options, time_final=time).last
        entropy = np.log(last["temperature"]**1.5 / last["density"])
        return np.array([last["tangential_velocity"] @ wave, entropy @ wave])

    shear, heat = np.log(amplitudes(0.1 * time) / amplitudes(time)) / (0.9 * time * 4 * np.pi**2)
    assert shear == pytest.approx(viscosity, rel=5e-3)
    assert shear / heat == pytest.approx(PRANDTL, rel=1e-3)


FLOWS = {"heat": dict(right_temperature=2), "shear": sliding(1), "vapour": evaporating(2, 1.05),
         "acceleration": dict(tangential_acceleration=1),
         "pressure": dict(tangential_pressure_gradient=0.01),
         "creep": dict(tangential_temperature_gradient=0.01)}


@pytest.mark.parametrize("flow", FLOWS)
def test_marching_ends_in_the_steady_solution(runner, flow):
    """And nearer to it than Shakhov's model is."""
    options = gap(1, mesh_cells=24, **FLOWS[flow])
    marched = runner.march(**options, **BOLTZMANN, collision_order=8, steady_tolerance=1e-4)
    solved = runner.solve(**options, **BOLTZMANN, collision_order=8)
    modelled = runner.solve(**options, collision="shakhov")

    def figure(result):
        if flow in ("acceleration", "pressure", "creep"):
            return result.summary["tangential_mass_flow"]
        return left_wall(result, "heat_flux")

    assert figure(marched) == pytest.approx(figure(solved), rel=2e-3)
    assert abs(figure(marched) - figure(solved)) < 0.3 * abs(figure(modelled) - figure(solved))
    temperature = means_between(solved.last, "temperature", faces_of(marched.last))
    assert marched.last["temperature"] == pytest.approx(temperature, rel=3e-3)


def test_a_tolerance_counts_the_order(runner):
    options = gap(1, mesh_cells=16, right_temperature=1.3, **BOLTZMANN)
    best = left_wall(runner.solve(**options, collision_order=24), "heat_flux")
    usual, asked = runner.solve(**options), runner.solve(**options, tolerance=1e-3)
    assert order_of(asked) > order_of(usual)
    errors = [abs(left_wall(result, "heat_flux") - best) for result in (asked, usual)]
    assert errors[0] < 0.5 * errors[1]
    with pytest.raises(Failure, match="exit 3 .*out of reach.*mostly from the collisions"):
        runner.solve(**options, tolerance=1e-4)


def test_the_time_step_does_not_depend_on_the_collision_time(runner):
    options = shipped("sod1", mesh_cells=50, model="kinetic", velocity_nodes=16)
    thin, dense = (runner.march(**options, gas_viscosity=viscosity) for viscosity in (2e-5, 2e-12))
    assert thin.summary["steps"] == dense.summary["steps"]
    modelled = runner.march(**dict(options, collision="shakhov"), gas_viscosity=2e-12)
    assert error(dense.last, modelled.last) < 1e-4


@pytest.mark.parametrize("options, message", [
    (dict(gas="nitrogen"), "needs a monatomic gas"),
    (dict(gas_viscosity_exponent=0.4), "must be from 0.5 to 1"),
    (dict(scheme="split"), "needs -scheme high_order"),
    (dict(gas_prandtl=0.7), "-gas_prandtl 0.7: does not apply"),
    (dict(collision="shakhov", collision_order=8), "only with -collision boltzmann"),
    (dict(collision_order=9), "must be even"),
    (dict(collision_order=4), "between 6 and 24"),
    (dict(collision_order=20, initial_tangential_velocity=1), "must be at most 16"),
    (dict(initial_tangential_velocity=1e5), "cannot hold gas that slides")])
def test_refusals(runner, options, message):
    with pytest.raises(Failure, match=f"exit 2 .*{message}"):
        runner.march(**dict(shipped("sod1"), **options))


STREAM = dict(gas="dimensionless", collision="boltzmann", mesh_range=(-1, 1), mesh_cells=50,
              initial_breaks=0, initial_density=1, initial_temperature=1)


@pytest.mark.parametrize("speed", [3, 4, 6, 8])
def test_streams_that_collide_stay_as_warm_as_they_were_or_warn(batch, speed):
    result = batch.solve(None, **STREAM, initial_velocity=(speed, -speed), time_final=0.06)
    warned = "has not followed the fast molecules" in " ".join(result.summary["warnings"])
    assert warned == (speed > 4)
    assert warned or result.last["temperature"].min() > 0.99


def test_streams_that_make_the_operator_unstable_fail(batch):
    code, message = batch.attempt(None, **STREAM, initial_velocity=(15, -15), time_final=0.08)
    assert code == 3 and "-collision boltzmann has become unstable" in message


def test_a_run_with_the_default_order_resumes_with_its_own_command(batch):
    options = dict(collision="boltzmann", mesh_cells=30, output_times=1, restart="auto")
    whole = batch.solve("shock2", output="whole", **options).last
    batch.solve("shock2", time_max_steps=37, **options)
    assert np.array_equal(batch.solve("shock2", **options).last["density"], whole["density"])
