"""With -steady, an outflow leaves the gas that stays once all waves have run off."""
import math

import pytest

from steady import gas
from steady_runs import Failure, Runner


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Runner(tmp_path_factory.mktemp("outflow")) as runner:
        yield runner


def tube(delta=100, **options):
    return gas(delta, 0.5, mesh_range=(0, 1), mesh_cells=100, **options)


def surface(density, delta=100, **options):
    return tube(delta, left_boundary="evaporating", left_density=density, **options)


def gas_in_cell(result, cell):
    assert result.summary["warnings"] == []
    return [result.last[name][cell] for name in ("density", "velocity", "temperature")]


def velocity_gain(pressure):
    """Across a shock into monatomic gas of unit density and temperature: Toro, section 4.2."""
    return (pressure - 1) * math.sqrt(0.75 / (pressure + 0.25))


@pytest.mark.parametrize("density, delta, marched", [(5, 100, (2.882, -0.654, 3.271)),
                                                     (12, 100, (3.133, -0.108, 4.240)),
                                                     (12, 1e5, (3.133, -0.108, 4.240))])
def test_the_shock_before_a_condensing_surface_runs_off(runner, density, delta, marched):
    """The marches have delta = 100 and 400 cells, and end at t = 4."""
    found = gas_in_cell(runner.solve(**surface(density, delta, initial_velocity=-3)), -1)
    assert found == pytest.approx(marched, abs=0.01)
    assert found[1] == pytest.approx(-3 + velocity_gain(found[0] * found[2]), abs=1e-5)


def test_it_runs_off_to_the_left_too(runner):
    result = runner.solve(**tube(right_boundary="evaporating", right_density=3, initial_velocity=3))
    density, velocity, temperature = gas_in_cell(result, 0)
    assert velocity == pytest.approx(3 - velocity_gain(density * temperature), abs=1e-5)
    assert velocity < 1


def test_a_surface_with_little_vapour_takes_supersonic_gas_as_it_comes(runner):
    result = runner.solve(**surface(1, initial_velocity=-3))
    assert gas_in_cell(result, -1) == pytest.approx([1, -3, 1], rel=1e-6)


@pytest.mark.parametrize("velocity, far_density", [(2.5, 1), (3, 1), (3, 1e-3), (5, 0.5)])
def test_a_supersonic_inflow_sweeps_out_what_lay_there(runner, velocity, far_density):
    result = runner.solve(**tube(left_boundary="inflow", left_density=1, left_velocity=velocity,
                                 initial_density=far_density))
    for cell in 0, -1:
        assert gas_in_cell(result, cell) == pytest.approx([1, velocity, 1])


def test_a_shock_that_runs_into_the_inflow_stays_there(runner):
    """It is so slow that the gas behind it is nearly that behind a shock at rest."""
    result = runner.solve(**tube(left_boundary="inflow", left_density=1, left_temperature=1,
                                 left_velocity=4, initial_density=0.1, initial_temperature=100))
    assert gas_in_cell(result, -1)[:2] == pytest.approx([64 / 21, 21 / 16], rel=0.01)
    assert result.summary["iterations"] <= 200


@pytest.mark.parametrize("end, density, delta", [("evaporating", 100, 100), ("inflow", 100, 100),
                                                 ("evaporating", 30, 1000),
                                                 ("evaporating", 300, 100)])
def test_strong_evaporation_chokes(runner, end, density, delta):
    """It has the mass flux of evaporation into a vacuum."""
    result = runner.solve(**tube(delta, left_boundary=end, left_density=density))
    rho, velocity, temperature = gas_in_cell(result, -1)
    assert rho * velocity == pytest.approx(0.33396 * density, rel=1e-4)
    assert velocity == pytest.approx(math.sqrt(5 / 3 * temperature), rel=1e-3)
    assert result.summary["iterations"] <= 200


def test_evaporation_just_short_of_that_feels_the_gas_far_away(runner):
    rho, velocity, temperature = gas_in_cell(runner.solve(**surface(15)), -1)
    assert velocity == pytest.approx(velocity_gain(rho * temperature), abs=1e-5)
    assert velocity < 0.99 * math.sqrt(5 / 3 * temperature)


def test_a_mirror_stops_the_gas_by_a_shock(runner):
    result = runner.solve(**tube(left_boundary="specular", initial_velocity=-velocity_gain(4)))
    assert gas_in_cell(result, 0) == pytest.approx([17 / 8, 0, 32 / 17], abs=1e-6)


def test_a_jump_between_two_outflows_is_swept_out(runner):
    result = runner.solve(**tube(initial_breaks=0.5, initial_density=(2, 1), initial_velocity=-5))
    assert gas_in_cell(result, 0) == pytest.approx([1, -5, 1])


@pytest.mark.parametrize("options, message", [
    (surface(1.8, 10, initial_velocity=-3), "no steady state was found: a shock stays on the"),
    (tube(left_boundary="specular", initial_velocity=5), "the case has no steady state: all the"),
    (tube(initial_breaks=0.5, initial_density=(1, 0.5), initial_temperature=(1, 2)),
     "-steady does not solve a contact at rest"),
    (surface(2, tangential_acceleration=1), "-steady does not solve a force with an outflow")])
def test_what_is_not_solved_says_why(runner, options, message):
    with pytest.raises(Failure, match=f"^exit 3 {message}"):
        runner.solve(**options)
