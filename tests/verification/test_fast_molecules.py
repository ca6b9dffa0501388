"""Molecules that fly far: through cold gas, out of jumps, and round a closed domain."""
import re

import numpy as np
import pytest

from exact import State, free_flight
from harness import solve
from runs import error

UNIT = dict(gas="dimensionless", gas_viscosity_exponent=0.5, mesh_range=(0, 1), initial_breaks=0.5,
            initial_density=1, initial_temperature=1)
RING = dict(UNIT, gas_viscosity=100, mesh_cells=64, initial_density=(1.1, 0.9),
            left_boundary="periodic", right_boundary="periodic")


def run(**options):
    return solve(None, **options)


def test_a_hot_beam_leaves_cold_gas_smooth_at_the_default_courant_number():
    options = dict(UNIT, gas_viscosity=0.01, gas_internal_dof=2, mesh_cells=200,
                   initial_temperature=(1000, 0.01), time_final=0.012)
    density = run(**options).last["density"][170:]
    assert (density.min(), density.max()) == pytest.approx((1.006, 1.039), abs=1e-3)


@pytest.mark.parametrize("collision", ["bgk", "shakhov", "es_bgk"])
def test_cold_streams_that_collide_stay_symmetric(collision):
    last = run(**dict(UNIT, gas_viscosity=0.01, mesh_cells=50, initial_velocity=(1, -1),
                      initial_temperature=1e-4, time_final=0.6, collision=collision)).last
    assert last["density"] == pytest.approx(last["density"][::-1], abs=1e-8)
    assert last["density"].max() > 2


@pytest.mark.parametrize("left, right, time", [
    (State(1, 0, 1000), State(1, 0, 1), 0.004), (State(0.1, 0, 1), State(1, 0, 1000), 0.006),
    (State(1, 0.5, 1), State(0.125, -1, 1), 0.1)])
def test_collisionless_tubes_match_the_exact_solution(left, right, time):
    density, velocity, theta = zip(left, right)
    result = run(**dict(UNIT, gas_viscosity=1e9, mesh_cells=800, initial_density=density,
                        initial_velocity=velocity, initial_temperature=theta, time_final=time))
    exact = free_flight([left, right], [0.5], (np.arange(3200) + 0.5) / 3200, time, average_over=4)
    assert error(result.last, {"density": exact[0], "temperature": exact[2]}) < 2.5e-4
    assert result.summary["warnings"] == []


def test_a_wave_that_has_died_does_not_return():
    result = run(**RING, time_final=10.2)
    assert abs(result.last["density"] - 1).max() < 1e-3 and result.summary["warnings"] == []


def test_a_grid_too_coarse_for_the_run_is_reported_with_one_that_mends_it():
    coarse = run(**RING, time_final=3, velocity_range=(-5, 5), velocity_nodes=31)
    assert abs(coarse.last["density"] - 1).max() > 0.05
    [warning] = coarse.summary["warnings"]
    assert "molecules have flown too far for the velocity grid" in warning
    nodes = re.search(r"-velocity_nodes (\d+)", warning).group(1)
    mended = run(**RING, time_final=3, velocity_range=(-5, 5), velocity_nodes=nodes)
    assert abs(mended.last["density"] - 1).max() < 1e-3 and mended.summary["warnings"] == []


def test_a_run_that_is_extended_beyond_its_grid_says_so():
    assert run(**RING, time_final=0.1).summary["warnings"] == []
    extended = run(**RING, time_final=5, restart="auto")
    assert "flown too far" in " ".join(extended.summary["warnings"])


def test_a_heated_wall_sends_no_stairs_into_thin_gas():
    """It emits half a Maxwellian, whose density keeps the mass flux at zero."""
    last = run(gas="dimensionless", gas_viscosity=1e9, mesh_range=(0, 1), mesh_cells=200,
               initial_density=1, initial_temperature=1, left_boundary="diffuse",
               left_temperature=4, time_final=0.15).last
    exact = free_flight([State(0.5, 0, 4), State(1, 0, 1)], [0], last["x"], 0.15)
    assert error(last, {"density": exact[0], "temperature": exact[2]}) < 3e-4


@pytest.mark.parametrize("collision", ["bgk", "shakhov", "es_bgk"])
def test_gas_that_leaves_a_wall_stays_positive_and_reports_the_vacuum(collision):
    result = run(**dict(UNIT, gas_viscosity=1e-3, mesh_cells=50, initial_velocity=10,
                        left_boundary="specular", time_final=0.05, collision=collision))
    assert result.last["density"].min() > 0 and result.last["temperature"].min() > 0
    assert "a near vacuum has opened" in " ".join(result.summary["warnings"])


def test_a_thin_slab_spreads_without_spikes():
    result = run(**dict(UNIT, gas_viscosity=1e8, mesh_cells=200, initial_breaks=(0.49, 0.51),
                        initial_density=(1e-3, 1, 1e-3), time_final=0.3))
    thin = State(1e-3, 0, 1)
    exact = free_flight([thin, State(1, 0, 1), thin], [0.49, 0.51], result.last["x"], 0.3)[0]
    difference = abs(result.last["density"] - exact) / np.ptp(exact)
    assert difference.mean() < 0.01 and difference.max() < 0.05  # a node at rest leaves 0.3


def test_a_boundary_that_changes_at_a_restart_is_held_against_the_grid():
    options = dict(UNIT, gas_viscosity=1e8, mesh_cells=100, left_boundary="inflow")
    assert run(**options, time_final=0.1).summary["warnings"] == []
    changed = run(**options, time_final=0.4, left_density=2, restart="auto")
    assert "flown too far" in " ".join(changed.summary["warnings"])


def test_two_reservoirs_fill_thin_gas_with_their_half_maxwellians():
    last = run(**UNIT, gas_viscosity=1e8, mesh_cells=16, left_boundary="inflow", right_density=0.5,
               right_boundary="inflow", right_temperature=2, steady_tolerance=1e-6).last
    assert last["density"] == pytest.approx(0.75, rel=1e-3)
    flux = (1 - 0.5 * np.sqrt(2)) / np.sqrt(2 * np.pi)
    assert last["density"] * last["velocity"] == pytest.approx(flux, rel=0.01)


def test_cells_that_are_frozen_to_stay_positive_are_reported():
    """Shakhov's target has negative tails, which are all that reaches the vacuum at the wall."""
    summary = run(**dict(UNIT, gas_viscosity=0.327, gas_viscosity_exponent=0.66, mesh_cells=64,
                         collision="shakhov", initial_velocity=6.25, left_boundary="diffuse",
                         left_temperature=0.0627, right_boundary="specular",
                         time_final=0.0466)).summary
    assert "kept its old state" in " ".join(summary["warnings"])
    assert 0 < abs(summary["drift"]["energy"]) < 1e-6  # about what one such cell holds
