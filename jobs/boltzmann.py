#!/usr/bin/env python3
"""Boltzmann's operator beside published values and direct simulation, and its speed. Prints
Markdown tables, and draws a shock over Alsmeyer's measurements. The tests hold the rows of the
first three parts to their tolerances."""
from __future__ import annotations

import argparse
import math
import tempfile
from pathlib import Path
from typing import Any, Iterator

from runs import ROOT, Array, Fields, Result, case, error, fastest, run, table
from steady import Solve, flow_rates, gap, heat, shear, sliding
from validation import Check, row

import numpy as np
from matplotlib.figure import Figure

# Hard spheres between diffuse plates, by Sone's Knudsen number k = 1 / (γ₁ δ). Shear stress: Sone,
# Takata and Ohwada, Eur. J. Mech. B 9 (1990) 273. Heat flux: Sone, Molecular Gas Dynamics (2007).
# G_P: Ohwada, Sone and Aoki, Phys. Fluids A 1 (1989) 2042. All as the repository olegrog/latex
# quotes them, rescaled; so are γ₁ and the coefficients of slip, jump and thermal creep.
GAMMA_1, PRANDTL = 1.270042, 0.66069
SHEAR = {0.1: 0.1799, 0.4: 0.4509, 1: 0.6535, 10: 0.9375}
HEAT = {0.1: 0.2877, 1: 0.7601, 10: 0.9598}
POISEUILLE = {0.1: 2.386, 0.4: 1.560, 1: 1.515, 10: 2.032}
SLIP, JUMP, CREEP = 1.2540, 2.4001, 0.6463

MODELS = {"boltzmann": "Boltzmann", "shakhov": "Shakhov", "es_bgk": "ES-BGK", "bgk": "BGK"}
ALSMEYERS_PATH = 1.094e-3  # in the gas ahead of the shock in cases/standing_shock.opts


def columns(name: str, *fields: str) -> dict[str, Array]:
    return dict(zip(fields, np.loadtxt(ROOT / "tests/reference" / f"{name}.txt", unpack=True)))


def plates(solve: Solve) -> Iterator[Check]:
    for name, measure, values in ("Shear stress", shear, SHEAR), ("Heat flux", heat, HEAT):
        for k, value in values.items():
            yield Check(f"{name}, k = {k}", measure(solve, 1 / (GAMMA_1 * k), "boltzmann"), value,
                        0.005)
    for k, value in POISEUILLE.items():
        rate = -flow_rates(solve, 1 / (GAMMA_1 * k), "boltzmann", "pressure")[0]
        yield Check(f"G_P, k = {k}", rate, value, 0.01)


def dense_gas(solve: Solve) -> Iterator[Check]:
    """Navier-Stokes flow has the loads √π / (δ + 2 slip) and (5 √π / 4 Pr) / (δ + 2 jump), and
    thermal creep G_T = creep / δ. Sone's coefficients are in units of k."""
    root = math.sqrt(math.pi)
    viscosity = 1e5 / root * shear(solve, 1e5, "boltzmann")
    conductivity = 1e5 / (5 * root / 4) * heat(solve, 1e5, "boltzmann")
    yield Check("Viscosity, δ = 1e5", viscosity, 1, 1e-3)
    yield Check("Prandtl number, δ = 1e5", viscosity / conductivity, PRANDTL, 1e-3)
    prandtl, delta = viscosity / conductivity, 30
    slip = (root / shear(solve, delta, "boltzmann") - delta) / 2
    jump = (5 * root / (4 * prandtl) / heat(solve, delta, "boltzmann") - delta) / 2
    yield Check("Shear slip", GAMMA_1 * slip, SLIP, 0.01)
    yield Check("Temperature jump", GAMMA_1 * jump, JUMP, 0.01)
    creep, _ = flow_rates(solve, 1000, "boltzmann", "temperature")
    yield Check("Thermal creep", 500 * GAMMA_1 * creep, CREEP, 0.01)


def shock_profile(fields: Fields, name: str, x: Array) -> Array:
    """The share of its jump that a field has, at distances from the middle of the density's."""
    def share(values: Array) -> Array:
        return np.asarray((values - values[0]) / (values[-1] - values[0]))

    middle = np.interp(0.5, share(fields["density"]), fields["x"])
    return np.asarray(np.interp(x + middle, fields["x"], share(fields[name])))


def simulated(solve: Solve) -> Iterator[Check]:
    """Strong flows, beside the direct simulations whose headers describe them."""
    flows: dict[str, dict[str, Any]] = {
        "fourier": gap(5, right_temperature=10), "couette": gap(2, 0.81, **sliding(4)),
        "acceleration": gap(2, tangential_acceleration=2)}
    for name, options in flows.items():
        theirs = columns(f"{name}_boltzmann", "x", "density", "temperature")
        ours = solve(**options, collision="boltzmann").last
        between = {field: np.interp(theirs["x"], ours["x"], ours[field]) for field in theirs}
        yield Check(f"Error, {name}", error(between, theirs), None, 0.006)
    theirs = columns("shock_mach10_boltzmann", "x", "density", "temperature")
    ours = solve(options_file=case("boltzmann_shock")[1]).last
    for field in "density", "temperature":
        difference = shock_profile(ours, field, theirs["x"]) - theirs[field]
        yield Check(f"Mach 10, largest difference in {field}", abs(difference).max(), None, 0.01)


CHECKS = {f.__name__: f for f in (plates, dense_gas, simulated)}


def alsmeyers_shock(solve: Solve, model: str) -> tuple[Result, float]:
    """Also returns the largest difference from his densities, as a share of the jump."""
    measured = columns("alsmeyer_argon_mach2.05", "x", "density")
    result = solve(options_file=case("standing_shock")[1], collision=model)
    ours = shock_profile(result.last, "density", measured["x"] * ALSMEYERS_PATH)
    return result, float(abs(ours - measured["density"]).max())


def draw_alsmeyer(solve: Solve, path: Path) -> str:
    measured = columns("alsmeyer_argon_mach2.05", "x", "density")
    figure = Figure(figsize=(6.5, 6), constrained_layout=True)
    profile, excess = figure.subplots(2, sharex=True, gridspec_kw=dict(height_ratios=(2, 1)))
    x, rows = np.linspace(-8, 9, 300), []
    for (model, name), line in zip(MODELS.items(), ("-", "--", "-.", ":")):
        result, largest = alsmeyers_shock(solve, model)
        profile.plot(x, shock_profile(result.last, "density", x * ALSMEYERS_PATH), line, label=name)
        ours = shock_profile(result.last, "density", measured["x"] * ALSMEYERS_PATH)
        excess.plot(measured["x"], ours - measured["density"], line)
        rows.append([name, f"{largest:.3f}",
                     f"{ALSMEYERS_PATH / result.summary['shock_thickness']:.3f}"])
    profile.plot(measured["x"], measured["density"], "ko", fillstyle="none", markersize=4,
                 label="Alsmeyer (1976)")
    profile.set(ylabel="density, as a share of its jump", title="Argon at Mach 2.05")
    profile.legend()
    excess.set(xlabel="x / λ", ylabel="minus the measurement")
    for axes in profile, excess:
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)
    return table(["Collisions", "Largest difference", "λ / thickness"], rows)


def shock2_error(result: Result) -> float:
    theirs = columns("shock2_boltzmann", "x", "density", "velocity", "temperature")
    return error(result.last, theirs)


def speed(scratch: Path, repeats: int = 3) -> str:
    def timed(name: str, **options: Any) -> Result:
        return fastest(run(scratch, case(name), collision="boltzmann", **options)
                       for _ in range(repeats))

    rows = []
    for cells in 25, 50, 100:
        result = timed("shock2", mesh_cells=cells)
        rows.append([f"shock2, {cells} cells", f"{shock2_error(result):.1e}",
                     f"{result.seconds:.3f}"])
    kinetic, hybrid = (timed("sod1", mesh_cells=1200, model=model)
                       for model in ("kinetic", "hybrid"))
    rows += [["sod1, 1200 cells, kinetic", "", f"{kinetic.seconds:.3f}"],
             ["sod1, 1200 cells, hybrid", f"{error(hybrid.last, kinetic.last):.1e}",
              f"{hybrid.seconds:.3f}"]]
    return table(["Run", "Error", "Seconds in the loop"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=[*CHECKS, "alsmeyer", "speed"])
    parser.add_argument("--picture", type=Path, default=Path("alsmeyer.png"))
    arguments = parser.parse_args()

    def solve(**options: Any) -> Result:
        with tempfile.TemporaryDirectory() as scratch:
            return run(Path(scratch), [], steady="true", **options)

    for part in arguments.parts:
        if part in CHECKS:
            print(table([part, "Reference", "mmpar", "Difference", "Allowed"],
                        map(row, CHECKS[part](solve))), flush=True)
        elif part == "alsmeyer":
            print(draw_alsmeyer(solve, arguments.picture))
        else:
            with tempfile.TemporaryDirectory() as scratch:
                print(speed(Path(scratch)))


if __name__ == "__main__":
    main()
