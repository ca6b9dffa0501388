"""The paper's schemes and criteria."""
import numpy as np
import pytest

from harness import solve
from runs import error, reference

# Errors of the fluid, kinetic and hybrid models, and the kinetic share, from a plain serial
# implementation of the printed split scheme that was written apart from mmpar.
PRINTED = {"shock1": (7.8e-3, 3.0e-3, 4.2e-3, 0.24), "shock2": (1.0e-1, 8.9e-4, 1.3e-3, 0.60),
           "sod1": (2.9e-3, 6.2e-3, 4.3e-3, 0.31), "sod2": (6.9e-3, 3.4e-3, 2.0e-3, 0.43),
           "blast1": (6.7e-2, 5.7e-2, 7.1e-2, 0.64), "blast2": (6.5e-2, 3.4e-2, 4.7e-2, 0.94)}


@pytest.mark.parametrize("name", PRINTED)
def test_the_six_cases_give_what_the_printed_scheme_gives(name):
    fluid, kinetic, hybrid, share = PRINTED[name]
    for model, expected in ("fluid", fluid), ("kinetic", kinetic):
        found = error(solve(name, scheme="split", model=model).last, reference(name))
        assert found == pytest.approx(expected, rel=0.03)
    for scheme in "split", "unsplit":
        result = solve(name, scheme=scheme)
        assert error(result.last, reference(name)) <= 1.5 * hybrid
        assert abs(result.share - share) <= 0.15
        assert result.summary["velocity_nodes"] == 40


@pytest.mark.parametrize("scheme, options", [
    ("split", {"criterion": "mass"}), ("split", {"criterion": "momentum"}),
    ("split", {"criterion": "energy"}), ("split", {"criterion": "nonequilibrium"}),
    ("split", {"criterion": "knudsen", "criterion_thresholds": (1e-3, 5e-3)}),
    ("split", {"criterion": "prescribed", "criterion_zones": (-9, 13), "criterion_buffer": 2}),
    ("split", {"criterion_convection": True}), ("split", {"scheme_variant": True}),
    ("unsplit", {"scheme_variant": True}), ("unsplit", {"criterion": "mass"}),
    ("high_order", {"criterion": "heat_flux"}), ("high_order", {"criterion": "knudsen"})])
def test_each_variant_differs_from_the_default_and_beats_euler(scheme, options):
    result = solve("sod2", scheme=scheme, **options)
    assert 0.05 < result.share < 0.8
    assert error(result.last, reference("sod2")) < 0.7 * PRINTED["sod2"][0]
    assert error(result.last, solve("sod2", scheme=scheme).last) > 1e-9


def test_first_order_fluxes_converge_and_the_positivity_limit_shortens_steps():
    coarse, fine = (solve("shock2", scheme="split", scheme_order=1, mesh_cells=cells)
                    for cells in (150, 600))
    truth = reference("shock2")
    assert error(fine.last, truth) < 0.5 * error(coarse.last, truth)
    limited = solve("shock2", scheme="split", scheme_order=1, mesh_cells=150,
                    scheme_positivity=True)
    assert coarse.summary["steps"] < limited.summary["steps"]
    assert error(limited.last, truth) < 1.5 * error(coarse.last, truth)


def test_prescribed_zones_stay_where_they_are_put():
    last = solve("sod1", scheme="split", criterion="prescribed", criterion_zones=(-4, 2, 8, 9),
                 criterion_buffer=1).last
    outside = np.minimum(abs(last["x"] + 1) - 3, abs(last["x"] - 8.5) - 0.5)
    assert last["h"] == pytest.approx(np.clip(1 - outside, 0, 1), abs=1e-12)


@pytest.mark.parametrize("model", ["hybrid", "kinetic"])
def test_accommodating_walls_conduct_heat_and_pass_no_mass(model):
    result = solve("fourier", scheme="split", model=model, collision="bgk", mesh_cells=50,
                   velocity_range=(-1300, 1300), velocity_nodes=64, left_temperature=283,
                   right_temperature=263, steady_tolerance=1e-5, time_max_steps=20000)
    free_molecular = 1.255661e-4 * 208.24 * np.sqrt(2 * 208.24 * 273 / np.pi) * 20
    for wall in result.summary["walls"].values():
        assert wall["heat_flux"] / free_molecular == pytest.approx(0.640853, rel=0.02)
    assert abs(result.summary["drift"]["mass"]) < 1e-12
    assert list(result.last["h"][[0, -1]]) == [1, 1]
