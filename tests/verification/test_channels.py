"""Marching flows that a force, a gradient or evaporation drives, against tables of steady flow.

The rates for gradients are from cfdgasman/rarefied-mems-paradoxes, data/channel_table.csv. The
others come from a separate solver, which integrates along characteristics on graded meshes."""
import math

import numpy as np
import pytest

import exact

pytest_plugins = ["harness"]

GRADIENT = 1e-6
VISCOUS = dict(model="fluid", fluid="navier_stokes")
PERIODIC = dict(left_boundary="periodic", right_boundary="periodic")


def gap(delta, **options):
    return {**dict(gas="dimensionless", gas_viscosity=1 / (delta * math.sqrt(2)), mesh_range=(0, 1),
                   mesh_cells=24, initial_density=1, initial_temperature=1, left_boundary="diffuse",
                   right_boundary="diffuse", steady_tolerance=1e-5), **options}


def unsteady(delta, duration, **options):
    options = gap(delta, time_final=duration, **options)
    del options["steady_tolerance"]
    return options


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


def test_gravity_drives_the_tabled_rate_through_a_hundred_nanometres(batch):
    """The gas moves at 1e-11 of its thermal speed."""
    theta, width = 208.24 * 273, 1e-7
    v0 = math.sqrt(2 * theta)
    density = 2.117e-5 * v0 / (theta * width)  # for delta = 1
    result = batch.solve(None, mesh_range=(0, width), mesh_cells=24, initial_density=density,
                         initial_temperature=273, left_boundary="diffuse", right_boundary="diffuse",
                         tangential_acceleration=9.81, steady_tolerance=1e-5)
    assert mass_flow(result) * v0 / (density * 9.81 * width) == pytest.approx(1.538678, rel=2e-4)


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


@pytest.mark.parametrize("method", [dict(fluid="euler"), dict(fluid="navier_stokes"), VISCOUS])
def test_fluid_cells_fall_freely_and_stay_cold(batch, method):
    """All of this gas is uniform, and yet a step may not pass over it."""
    result = batch.solve(None, **unsteady(1000, 1, **PERIODIC, **method), tangential_acceleration=3)
    assert result.share == 0
    assert result.last["tangential_velocity"] == pytest.approx(3, rel=1e-12)
    assert result.last["temperature"] == pytest.approx(1, rel=1e-12)


def test_a_channel_starts_as_navier_stokes_with_slip_has_it(batch):
    result = batch.solve("channel_start")
    expected = 1e-3 * exact.starting_channel(result.last["x"], 10, 7.071e-3, 0.5, 0.01016191)
    outside_knudsen_layer = slice(0, -3)
    error = (result.last["tangential_velocity"] - expected)[outside_knudsen_layer]
    assert abs(error).max() < 1e-3 * expected.max() and result.summary["warnings"] == []


def test_the_fluid_model_has_poiseuilles_parabola_with_slip(batch):
    result = batch.solve(None, **gap(10, **VISCOUS, tangential_pressure_gradient=-GRADIENT))
    assert mass_flow(result) * math.sqrt(2) / GRADIENT == pytest.approx(10 / 6 + 1.016191, rel=3e-3)


@pytest.mark.parametrize("drive", [
    dict(tangential_acceleration=GRADIENT, collision="es_bgk"),
    dict(tangential_temperature_gradient=GRADIENT, collision="shakhov"),
    dict(left_boundary="evaporating", left_density=1 + GRADIENT)])
def test_fluid_cells_do_not_show_in_a_weakly_driven_flow(batch, drive):
    options = unsteady(200, 1, mesh_cells=48, **drive)
    kinetic, hybrid = batch.solve(None, **options, model="kinetic"), batch.solve(None, **options)
    assert (hybrid.last["h"] == 0).mean() > 0.4
    name = "velocity" if "left_density" in drive else "tangential_velocity"
    assert abs(hybrid.last[name] - kinetic.last[name]).max() < 2e-3 * abs(kinetic.last[name]).max()


def test_heat_flux_along_the_channel_takes_a_collision_time_to_build_up(batch):
    options = unsteady(200, 1 / (200 * math.sqrt(2)), mesh_cells=800, **PERIODIC)
    last = batch.solve(None, **options, tangential_temperature_gradient=GRADIENT).last
    fourier = -2.5 * options["gas_viscosity"] * GRADIENT
    assert last["tangential_heat_flux"] / fourier == pytest.approx(1 - math.exp(-1), rel=5e-3)


def test_evaporation_has_the_tabled_fluxes(batch):
    result = batch.solve(None, **gap(
        1, gas_viscosity_exponent=0.66, left_boundary="evaporating", right_boundary="evaporating",
        left_density=5, left_temperature=1.2))
    assert result.summary["steady"] and result.summary["warnings"] == []
    for side in "left", "right":
        assert last_loads()[f"{side}_mass_flux"] == pytest.approx(1.602296, rel=1e-4)
        assert last_loads()[f"{side}_heat_flux"] == pytest.approx(4.223755, rel=1e-4)


def test_vapour_spreads_in_free_flight(batch):
    result, theta = batch.solve("sudden_evaporation"), 208.24 * 273
    density, _, _ = exact.free_flight([exact.State(1e-9, 0, theta), exact.State(1e-11, 0, theta)],
                                      [0], result.last["x"], 1e-5)
    assert abs(result.last["density"] - density).mean() < 2e-3 * density.mean()
    assert last_loads()["left_mass_flux"] == pytest.approx(
        0.99e-9 * math.sqrt(theta / (2 * math.pi)), rel=1e-4)
    assert result.summary["warnings"] == []


def test_a_surface_evaporates_into_vacuum_by_the_law_of_hertz_and_knudsen(batch):
    batch.solve(None, **gap(1e-6, mesh_cells=8, left_boundary="evaporating", left_density=2,
                            left_accommodation=0.3, right_boundary="vacuum", steady_tolerance=1e-3))
    assert last_loads()["left_mass_flux"] == pytest.approx(0.6 / math.sqrt(2 * math.pi), rel=1e-4)


@pytest.mark.parametrize("delta, options, warning", [
    (1, dict(tangential_temperature_gradient=0.2), "changes by 0.2 of itself"),
    (100, dict(tangential_pressure_gradient=0.05), "pressure gradient is too strong"),
    (0.01, dict(tangential_acceleration=1e-3, velocity_nodes=40), "too coarse for the slow mol"),
    (30, dict(tangential_temperature_gradient=1e-3), "too slow by several percent or more; use "
                                                     "-mesh_cells 50"),
    (100, dict(tangential_acceleration=1e-6, criterion_scale=0.1), "weaker than -criterion_scale"),
    (100, dict(tangential_acceleration=1e-3, fluid="euler", criterion_thresholds=(1e-4, 1e-3)),
     "may hide")])
def test_what_spoils_a_channel_flow_is_reported(batch, delta, options, warning):
    summary = batch.solve(None, **gap(delta, **options, time_max_steps=1)).summary
    assert warning in " ".join(summary["warnings"])


@pytest.mark.parametrize("drive", [
    dict(tangential_temperature_gradient=GRADIENT), dict(tangential_pressure_gradient=GRADIENT),
    dict(left_wall_velocity=1, left_temperature=1.5)])
def test_fluid_cells_write_the_heat_flux_along_the_channel(batch, drive):
    options = unsteady(300, 8, mesh_cells=48, collision="shakhov", **drive)
    kinetic, hybrid = batch.solve(None, **options, model="kinetic"), batch.solve(None, **options)
    fluid = hybrid.last["h"] == 0
    ours, theirs = (run.last["tangential_heat_flux"][fluid] for run in (hybrid, kinetic))
    assert fluid.mean() > 0.4 and abs(ours - theirs).sum() < 0.03 * abs(theirs).sum()


@pytest.mark.parametrize("options", [
    dict(left_boundary="specular", right_boundary="evaporating", right_density=0.01,
         tangential_pressure_gradient=0.01, time_final=30),
    dict(left_boundary="diffuse", right_boundary="diffuse", left_temperature=0.1,
         right_temperature=0.1, tangential_temperature_gradient=0.05, time_final=10)])
def test_a_gradient_that_has_become_too_strong_for_the_gas_is_reported(batch, options):
    summary = batch.solve(None, gas="dimensionless", gas_viscosity=0.02, mesh_range=(0, 1),
                          mesh_cells=24, initial_density=1, initial_temperature=1,
                          **options).summary
    assert "too strong for the linear form" in " ".join(summary["warnings"])
