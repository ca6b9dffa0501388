"""Marching flows that a force, a gradient or evaporation drives, against tables of steady flow.

The rates for gradients are from cfdgasman/rarefied-mems-paradoxes, data/channel_table.csv. The
others come from a separate solver, which integrates along characteristics on graded meshes."""
import math

import numpy as np
import pytest

from harness import batch  # noqa: F401

GRADIENT = 1e-4


def gap(delta, **options):
    return {**dict(gas="dimensionless", gas_viscosity=1 / (delta * math.sqrt(2)), mesh_range=(0, 1),
                   mesh_cells=24, initial_density=1, initial_temperature=1, left_boundary="diffuse",
                   right_boundary="diffuse", steady_tolerance=1e-5), **options}


def mass_flow(result):
    assert result.summary["steady"] and result.summary["warnings"] == []
    return (result.last["density"] * result.last["tangential_velocity"]).mean()


def last_loads():
    return np.genfromtxt("out/walls.csv", delimiter=",", names=True)[-1]


@pytest.mark.parametrize("collision, delta, rates, within", [
    ("bgk", 0.1, (2.032714, 0.694927), 3e-4), ("bgk", 1, (1.538678, 0.294900), 2e-4),
    ("shakhov", 1, (1.553646, 0.365456), 2e-4), ("shakhov", 10, (2.779899, 0.098147), 5e-3),
    ("es_bgk", 1, None, 2e-4)])
def test_gradients_give_the_tabled_and_reciprocal_rates(batch, collision, delta, rates, within):
    options, unit = gap(delta, collision=collision), GRADIENT / math.sqrt(2)
    pushed = batch.solve(None, **options, tangential_pressure_gradient=-GRADIENT)
    creep = mass_flow(batch.solve(None, **options, tangential_temperature_gradient=GRADIENT))
    assert -pushed.last["tangential_heat_flux"].mean() == pytest.approx(creep, rel=within)
    if rates:
        assert (mass_flow(pushed) / unit, creep / unit) == pytest.approx(rates, rel=within)


def test_a_strong_acceleration_heats_the_gas_as_tabled(batch):
    result = batch.solve(None, **gap(2, mesh_cells=33, tangential_acceleration=2))
    assert mass_flow(result) == pytest.approx(1.75917, rel=3e-4)
    assert result.last["temperature"][16] == pytest.approx(1.76093, rel=3e-4)
    assert last_loads()["right_shear_stress"] == pytest.approx(1, rel=3e-5)  # half the weight


@pytest.mark.parametrize("collision", ["bgk", "shakhov", "es_bgk"])
def test_an_observer_who_slides_along_sees_the_same_heat_flux(batch, collision):
    still, sliding = (batch.solve(None, **gap(
        2, collision=collision, tangential_acceleration=1, steady_tolerance=1e-12, time_final=1,
        tangential_temperature_gradient=0.01, model="kinetic", left_wall_velocity=w,
        right_wall_velocity=w, initial_tangential_velocity=w)).last for w in (0, 5))
    for name in "tangential_heat_flux", "temperature", "shear_stress":
        assert sliding[name] == pytest.approx(still[name], abs=1e-9) and np.ptp(still[name]) > 1e-3


def test_es_bgk_lets_normal_stress_decay_at_the_rate_of_the_other_models(batch):
    """In dense gas q_y follows from the rates of stress and heat flux, which the two share."""
    shakhov, es_bgk = (batch.solve(None, **gap(
        30, collision=collision, tangential_acceleration=0.3, steady_tolerance=1e-3)).last
        for collision in ("shakhov", "es_bgk"))
    core = slice(6, 18)
    assert es_bgk["tangential_heat_flux"][core] == pytest.approx(
        shakhov["tangential_heat_flux"][core], rel=0.05)


def test_fluid_cells_fall_freely_and_stay_cold(batch):
    options = gap(1000, left_boundary="periodic", right_boundary="periodic", time_final=1)
    del options["steady_tolerance"]
    result = batch.solve(None, **options, tangential_acceleration=3)
    assert result.share == 0
    assert result.last["tangential_velocity"] == pytest.approx(3, rel=1e-12)
    assert result.last["temperature"] == pytest.approx(1, rel=1e-12)


def test_evaporation_has_the_tabled_fluxes(batch):
    result = batch.solve(None, **gap(
        1, gas_viscosity_exponent=0.66, left_boundary="evaporating", right_boundary="evaporating",
        left_density=5, left_temperature=1.2))
    assert result.summary["steady"] and result.summary["warnings"] == []
    for side in "left", "right":
        assert last_loads()[f"{side}_mass_flux"] == pytest.approx(1.602296, rel=1e-4)
        assert last_loads()[f"{side}_heat_flux"] == pytest.approx(4.223755, rel=1e-4)


def test_a_surface_evaporates_into_vacuum_by_the_law_of_hertz_and_knudsen(batch):
    batch.solve(None, **gap(1e-6, mesh_cells=8, left_boundary="evaporating", left_density=2,
                            left_accommodation=0.3, right_boundary="vacuum", steady_tolerance=1e-3))
    assert last_loads()["left_mass_flux"] == pytest.approx(0.6 / math.sqrt(2 * math.pi), rel=1e-4)


@pytest.mark.parametrize("delta, options, warning", [
    (1, dict(tangential_temperature_gradient=0.2), "changes by 0.2 of itself"),
    (100, dict(tangential_pressure_gradient=0.05), "pressure gradient is too strong"),
    (0.01, dict(tangential_acceleration=1e-3, velocity_nodes=40), "too coarse for the slow mol"),
    (100, dict(tangential_acceleration=1e-3, criterion_thresholds=(1e-4, 1e-3)), "may hide")])
def test_what_spoils_a_channel_flow_is_reported(batch, delta, options, warning):
    summary = batch.solve(None, **gap(delta, **options, time_max_steps=1)).summary
    assert warning in " ".join(summary["warnings"])
