"""mmpar.Simulation and the initial states, against exact solutions."""
import numpy as np
import pytest

from harness import files_below
from python_package import BOX, REST, case_file

import mmpar
from mmpar import Beams, Distribution, Simulation

pytestmark = pytest.mark.filterwarnings("error::mmpar.MmparWarning")
FREE = dict(BOX, gas_viscosity=1e12, mesh_cells=64)
WALLS = dict(left_boundary="diffuse", right_boundary="diffuse")
TWO_BEAMS = [dict(density=0.7, velocity=-1, temperature=0.5),
             dict(density=0.3, velocity=3, temperature=0.1)]
V = np.linspace(-8, 8, 41)


def maxwellian(v, density=1, velocity=0, temperature=1):
    """With R = 1, G is the temperature times this."""
    return density * np.exp(-0.5 * (v - velocity) ** 2 / temperature) / np.sqrt(
        2 * np.pi * temperature)


def wave(x):
    return 1 + 0.1 * np.sin(2 * np.pi * x)


def test_steps_give_the_bits_of_a_run_and_write_nothing():
    case = dict(case=case_file("sod1"), mesh_cells=100, time_final=1, output_times=1)
    whole = mmpar.run(**case, time_max_steps=45).fields.isel(time=-1)
    with Simulation(**case) as simulation:
        for count in 1, 0, 37, 7:
            simulation.step(count)
            simulation.distribution()
        assert simulation.fields().identical(whole) and simulation.time == whole.time
        with pytest.raises(ValueError, match="not before the present"):
            simulation.advance(0)
        simulation.advance(0.5)
        assert simulation.time == 0.5 and not files_below(".")
    with pytest.raises(ValueError, match="is closed"):
        simulation.step()


@pytest.mark.parametrize("steady", [False, True])
def test_wall_loads_and_distribution_of_free_molecular_couette_flow(steady):
    simulation = Simulation(**{**FREE, **WALLS, "gas_viscosity": 1e6}, steady=steady,
                            initial=REST, right_wall_velocity=1e-3)
    if not steady:
        simulation.step(20)  # too few for the molecules of one wall to reach the other
    stress = simulation.wall_loads()["right"]["shear_stress"]
    assert stress == pytest.approx(-1e-3 / np.sqrt(2 * np.pi), rel=1e-4)
    if steady:  # each molecule has the tangential velocity of the wall that it has left
        found = simulation.distribution().isel(x=32).sel(v=slice(-4, 4))
        found = found.where(abs(found.v) > 0.01, drop=True)
        assert np.allclose(found.F, maxwellian(found.v), rtol=0, atol=1e-5)
        assert np.allclose(found.H / found.F, 1e-3 * (found.v < 0), rtol=0, atol=1e-6)


def test_the_distribution_of_a_hybrid_run_has_the_moments_of_its_fields():
    simulation = Simulation(case_file("sod1"))
    simulation.step(60)
    fields, found = simulation.fields(), simulation.distribution()
    assert ((fields.h > 0) & (fields.h < 1)).any() and (fields.h == 0).any()
    c = found.v - fields.velocity
    assert np.allclose((found.F * found.v_weight).sum("v"), fields.density, rtol=1e-12, atol=0)
    stress = (c**2 * found.F * found.v_weight).sum("v") - fields.pressure
    error = (stress - fields.stress.where(fields.h > 0, 0)) / fields.pressure
    assert abs(error).max() < 1e-10 < 1e-4 < abs(stress / fields.pressure).max()


def test_arrays_a_function_and_a_dataset_give_the_same_state():
    x = (np.arange(16) + 0.5) / 16
    first = Simulation(**BOX, initial=dict(density=wave(x), temperature=2, velocity=x)).fields()
    for name, exact in dict(x=x, density=wave(x), temperature=2, velocity=x).items():
        assert np.allclose(first[name], exact, rtol=1e-14, atol=0)
    for initial in first, lambda x: dict(density=wave(x), temperature=2, velocity=x):
        assert np.allclose(Simulation(**BOX, initial=initial).fields().pressure, 2 * wave(x),
                           rtol=1e-14, atol=0)


def test_two_beams_relax_as_bgk_has_it():
    simulation = Simulation(**BOX, gas_viscosity_exponent=0, time_cfl=0.1,
                            initial=Beams(*TWO_BEAMS))
    v = simulation.distribution().v
    start = sum(maxwellian(v, **beam) for beam in TWO_BEAMS)
    theta = 0.7 * 0.5 + 0.3 * 0.1 + 0.7 * 0.3 * 4**2 / 3
    end = maxwellian(v, velocity=0.2, temperature=theta)
    for time in 0, 0.05, 0.2:
        simulation.advance(time)
        exact = end + (start - end) * np.exp(-time * theta / 0.1)
        assert abs(simulation.distribution().F - exact).max() < (1e-5 if time else 1e-14)


@pytest.mark.parametrize("collision", ["shakhov", "es_bgk"])
@pytest.mark.parametrize("sliding", [{}, dict(tangential_acceleration=1e-9)])
def test_stress_and_heat_flux_of_beams_decay_at_their_rates(collision, sliding):
    simulation = Simulation(**BOX, **sliding, collision=collision, gas_viscosity_exponent=0,
                            time_cfl=0.1, time_final=0.1, initial=Beams(*TWO_BEAMS))
    first = simulation.fields()
    assert np.allclose(first.stress, 2 / 3 * 0.7 * 0.3 * 4**2, rtol=1e-5)
    if sliding:  # P is the pressure along y, which each beam has from its own temperature
        found = simulation.distribution()
        assert np.allclose(found.P, found.G, rtol=0, atol=1e-14)
    simulation.advance(0.1)
    last, collisions = simulation.fields(), first.pressure * 0.1 / 0.1
    assert np.allclose(last.stress, first.stress * np.exp(-collisions), rtol=1e-4)
    assert np.allclose(last.heat_flux, first.heat_flux * np.exp(-2 / 3 * collisions), rtol=1e-4)


def test_a_thin_fast_beam_flies_freely_on_a_grid_that_holds_it():
    """The Maxwellian of this gas ends far below the beam's velocity."""
    def f(x, v):
        return maxwellian(v) + wave(x) * maxwellian(v, 1e-3, 12, 0.04)

    def g(x, v):
        return maxwellian(v) + 0.04 * wave(x) * maxwellian(v, 1e-3, 12, 0.04)

    last = mmpar.run(**FREE, initial=Distribution(f, g, (-9, 15)), time_final=0.1).fields
    damping = np.exp(-0.5 * 0.04 * (2 * np.pi * 0.1) ** 2)
    exact = 1 + 1e-3 * (1 + (wave(last.x - 12 * 0.1) - 1) * damping)
    assert abs(last.density[-1] - exact).max() < 1e-6


def test_arrays_of_f_and_g_are_taken_as_they_are_and_go_on_as_their_run_does():
    first = Simulation(**BOX, initial=Beams(lambda x: dict(REST, density=wave(x)), TWO_BEAMS[0]))
    first.step(5)
    found = first.distribution()
    second = Simulation(**BOX, initial=Distribution(found.F, found.G, found.v))
    assert np.allclose(second.distribution().G, found.G, rtol=0, atol=1e-14)
    for simulation in first, second:
        simulation.step(5)
    assert np.allclose(second.fields().heat_flux, first.fields().heat_flux, rtol=0, atol=1e-12)


def test_a_restart_tells_beams_from_others_with_the_same_moments():
    def beams(sign):
        return Beams(*(dict(beam, velocity=sign * (beam["velocity"] - 0.2)) for beam in TWO_BEAMS))

    options = dict(BOX, output="out", restart="auto", velocity_range=(-8, 8), velocity_nodes=64)
    mmpar.run(**options, initial=beams(1), time_max_steps=2)
    with pytest.raises(ValueError, match="began with another state"):
        mmpar.run(**options, initial=beams(-1), time_max_steps=4)
    resumed = mmpar.run(**options, initial=beams(1), time_max_steps=4).fields
    whole = mmpar.run(**{**options, "output": "whole"}, initial=beams(1), time_max_steps=4).fields
    assert resumed.step[0] == 2 and resumed.isel(time=-1).identical(whole.isel(time=-1))


def test_beams_that_f_and_g_do_not_settle_are_warned_of_under_boltzmanns_operator():
    options = dict(Simulation(**BOX, initial=REST).options, collision="boltzmann")
    Beams(REST, dict(REST, velocity=1)).sampling(options)
    Beams(REST, dict(REST, velocity=20, temperature=2)).sampling(options)
    with pytest.warns(mmpar.MmparWarning, match="beams of different temperatures overlap"):
        Beams(REST, dict(REST, temperature=2)).sampling(options)


def top_hat(x, v):
    return 1.0 * (abs(v - 0.3) < 1)


def heavy_tails(x, v):
    """Beyond 8 they hold 6e-4 of the energy."""
    return (1 + v**2 / 8) ** -5


@pytest.mark.parametrize("initial, options, message", [
    (Distribution(top_hat, top_hat, (-2, 2)), {}, "holds the initial distribution only to"),
    (Distribution(heavy_tails, heavy_tails, (-8, 8)), {}, "holds the initial distribution only to"),
    (Beams(*TWO_BEAMS), dict(left_boundary="outflow", right_boundary="outflow"),
     "out of equilibrium at an outflow"),
])
def test_a_doubtful_distribution_is_warned_of(initial, options, message):
    with pytest.warns(mmpar.MmparWarning, match=message):
        Simulation(**{**BOX, **options}, initial=initial)


def test_a_standing_shock_takes_no_other_initial_state():
    with pytest.raises(ValueError, match="-shock_mach sets the initial state"):
        mmpar.run(gas="dimensionless", mesh_range=(0, 1), mesh_cells=16, shock_mach=2, steady=True,
                  initial=REST)


@pytest.mark.parametrize("initial, options, message", [
    (None, {}, "-initial_density.*is required"),
    (REST, dict(initial_density=2), "initial and initial_density both give"),
    (REST, dict(initial_velocity=2), "initial and initial_velocity both give"),
    (Beams(REST), dict(initial_file="a.csv"), "initial and initial_file both give"),
    (dict(density=1), {}, "needs its temperature"),
    (dict(REST, speed=1), {}, "has no 'speed'"),
    (dict(REST, density=np.ones(15)), {}, "one for each of the 16 cells"),
    (dict(REST, x=np.linspace(0, 1, 16)), {}, "must be the centres"),
    (lambda x: dict(REST, density=x - 0.5), {}, "density and temperature positive"),
    (lambda x: 1, {}, "must map density"),
    (Beams(), {}, "hold no gas"),
    (Beams(REST, dict(REST, density=-0.1)), {}, "the density not negative"),
    (Beams(dict(REST, tangential_velocity=1)), {}, "cannot have a tangential_velocity"),
    (Beams(REST), dict(model="hybrid"), "needs -model kinetic"),
    (Beams(REST), dict(scheme="split"), "needs -scheme high_order"),
    (Beams(REST), dict(WALLS, steady=True), "does not apply with -steady"),
    (Beams(*TWO_BEAMS), dict(velocity_nodes=10), "cannot hold the initial distribution"),
    (Distribution(top_hat, top_hat, (0, 2)), {}, "have not died out"),
    (Distribution(top_hat, lambda x, v: 1, (-2, 2)), {}, "one value for each velocity"),
    (Distribution(maxwellian(V) * (1 + V), maxwellian(V), V), {}, "must not be negative"),
    (Distribution(maxwellian(V) * np.nan, maxwellian(V), V), {}, "must be finite"),
    (Distribution(maxwellian(V), maxwellian(V)[1:], V), {}, "G has the shape"),
    (Distribution(maxwellian(V), maxwellian(V), V), dict(velocity_nodes=50), "give functions"),
])
def test_a_bad_initial_state_is_refused(initial, options, message):
    with pytest.raises(ValueError, match=message):
        Simulation(**{**BOX, **options}, initial=initial)


def test_initial_takes_the_place_of_the_state_in_a_case():
    simulation = Simulation(case_file("sod1"), initial=dict(density=1e-5, temperature=300),
                            initial_density=None)
    assert np.allclose(simulation.fields().density, 1e-5, rtol=1e-14, atol=0)


def test_what_a_simulation_lacks_is_refused():
    with pytest.raises(ValueError, match="-model fluid has no distribution"):
        Simulation(**BOX, initial=REST, model="fluid").distribution()
    with pytest.raises(ValueError, match="-steady has no time"):
        Simulation(case_file("poiseuille")).step()


@pytest.mark.filterwarnings("ignore:.*(collision_order|fast molecules)")
def test_a_thin_beam_of_maxwell_molecules_loses_its_heat_flux_at_the_exact_rate():
    theta = 1 + 0.001 * 0.999 * 15**2 / 3
    beams = mmpar.Beams(dict(density=0.999, temperature=1),
                        dict(density=0.001, velocity=15, temperature=1))
    fields = mmpar.run(**dict(BOX, mesh_cells=4, gas_viscosity=theta), collision="boltzmann",
                       collision_order=20, gas_viscosity_exponent=1, initial=beams,
                       gas_reference_temperature=theta, time_final=1).fields
    first, last = fields.heat_flux.isel(x=0).values[[0, -1]]
    assert last / first == pytest.approx(np.exp(-2 / 3), rel=2e-3)
