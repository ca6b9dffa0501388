#!/usr/bin/env python3
"""mmpar beside exact solutions and published values. Prints a Markdown table for each problem
named, or for all. The tests hold every row to its tolerance."""
from __future__ import annotations

import argparse
import math
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple

from exact import State, free_streaming, riemann
from runs import PAPER_CASES, ROOT, Result, averaged, case, error, reference, run, table

import numpy as np

R, T, MU, GAP = 208.24, 273.0, 2.117e-5, 1e-3  # argon between the plates of the shipped cases

# Over their free-molecular values. Couette shear stress, BGK: Barichello, Camargo, Rodrigues and
# Siewert, ZAMP 52 (2001) 517. Heat flux, BGK: Thomas, Chang and Siewert, Phys. Fluids 16 (1973)
# 2116. Both as quoted in Reasonia-TK/GSIS-Sim, verification/ref1d. Heat flux, Shakhov: computed for
# this project with a linearised discrete-ordinates solver, which gives the other two as well.
PLATES = {0.1: (0.92579682, 0.935159, 0.948504), 1: (0.60072919, 0.640853, 0.709235),
          10: (0.14731246, 0.175788, 0.238996)}
# Shakhov's heat flux: Scherer, Prolo Filho and Barichello, ZAMP 60 (2009) 651, quoted likewise.
SHAKHOV_HEAT = {0.3: 0.873144, 7.5: 0.291509}
# Shakhov's shear stress: the same authors, ZAMP 60 (2009) 70, quoted likewise.
SHAKHOV_SHEAR = {1: 0.600543, 10: 0.147259}
# Shakhov's shear stress by Kn = √π / (2δ), for walls at ∓1. R, the mean density and the walls'
# temperature are 1, and μ ∝ T^0.66. From the unpublished solver in Reasonia-TK/GSIS-Sim,
# verification/ref1d.
SHAKHOV_FAST_SHEAR = {0.01: -0.0165732, 0.1: -0.139217, 1: -0.519621, 10: -0.753455}
SLIP, JUMP = 1.016191, 1.302716  # BGK: Siewert and Sharipov, Phys. Fluids 14 (2002) 4123


class Check(NamedTuple):
    name: str
    value: float
    expected: float | None  # None: the value is itself an error
    tolerance: float

    @property
    def deviation(self) -> float:
        return abs(self.value if self.expected is None else self.value / self.expected - 1)


def density_for(delta: float) -> float:
    return delta * MU * math.sqrt(2 * R * T) / (GAP * R * T)


def shear_stress(out: Path, delta: float, speed: float = 2, **options: Any) -> float:
    result = run(out, case("couette"), initial_density=density_for(delta),
                 left_wall_velocity=-speed / 2, right_wall_velocity=speed / 2, **options)
    free = density_for(delta) * R * T * speed / math.sqrt(2 * math.pi * R * T)
    return float(-result.summary["walls"]["left"]["shear_stress"] / free)


def heat_flux(out: Path, delta: float, collision: str, step: float = 1, **options: Any) -> float:
    result = run(out, case("fourier"), initial_density=density_for(delta), collision=collision,
                 left_temperature=T + step / 2, right_temperature=T - step / 2, **options)
    free = density_for(delta) * R * math.sqrt(2 * R * T / math.pi) * step
    return float(result.summary["walls"]["right"]["heat_flux"] / free)


def plates(out: Path) -> Iterator[Check]:
    for delta, (couette, bgk, shakhov) in PLATES.items():
        yield Check(f"Shear stress, BGK, δ = {delta}", shear_stress(out, delta), couette, 1e-4)
        yield Check(f"Heat flux, BGK, δ = {delta}", heat_flux(out, delta, "bgk"), bgk, 1e-4)
        yield Check(f"Heat flux, Shakhov, δ = {delta}", heat_flux(out, delta, "shakhov"), shakhov,
                    1e-4)
    for delta, published in SHAKHOV_HEAT.items():
        yield Check(f"Heat flux, Shakhov, δ = {delta}", heat_flux(out, delta, "shakhov"), published,
                    1e-4)


def shakhov_shear(out: Path) -> Iterator[Check]:
    """These depend on the tangential heat flux."""
    for delta, published in SHAKHOV_SHEAR.items():
        yield Check(f"Shear stress, Shakhov, δ = {delta}",
                    shear_stress(out, delta, collision="shakhov"), published, 5e-5)
    for knudsen, expected in SHAKHOV_FAST_SHEAR.items():
        result = run(out, case("couette"), collision="shakhov", gas_constant=1, mesh_range=(0, 1),
                     gas_viscosity=knudsen * math.sqrt(2 / math.pi), gas_viscosity_exponent=0.66,
                     gas_reference_temperature=1, initial_density=1, initial_temperature=1)
        yield Check(f"Shear stress, Shakhov, walls at ∓√(RT), Kn = {knudsen}",
                    result.summary["walls"]["left"]["shear_stress"], expected, 3e-4)


def limits(out: Path) -> Iterator[Check]:
    few: dict[str, Any] = {"mesh_cells": 16}
    for alpha in 1, 0.5:
        walls = {"left_accommodation": alpha, "right_accommodation": alpha, **few}
        yield Check(f"Free-molecular shear stress, accommodation {alpha}",
                    shear_stress(out, 1e-6, **walls), alpha / (2 - alpha), 1e-3)
        yield Check(f"Free-molecular heat flux, accommodation {alpha}",
                    heat_flux(out, 1e-6, "bgk", **walls), alpha / (2 - alpha), 1e-3)
    # Far from free flight, a flux is that of Navier and Stokes over a gap widened at both walls.
    root_pi = math.sqrt(math.pi)
    yield Check("Slip coefficient, from δ = 30", (root_pi / shear_stress(out, 30) - 30) / 2, SLIP,
                1e-2)
    yield Check("Jump coefficient, from δ = 30",
                (1.25 * root_pi / heat_flux(out, 30, "bgk") - 30) / 2, JUMP, 1e-2)
    coarse: dict[str, Any] = {"mesh_cells": 32}
    yield Check("Shear stress, δ = 1000, walls 1 cm/s apart",
                shear_stress(out, 1000, 0.01, **coarse), root_pi / (1000 + 2 * SLIP), 2e-3)
    yield Check("Heat flux, δ = 1000, walls 0.01 K apart",
                heat_flux(out, 1000, "bgk", 0.01, **coarse), 1.25 * root_pi / (1000 + 2 * JUMP),
                2e-3)


def prandtl(out: Path) -> Iterator[Check]:
    """c_p mu / k from the fluxes and gradients midway between sliding, unequally warm plates."""
    for gas, dof, collision, expected in [
            ("argon", 3, "bgk", 1), ("argon", 3, "shakhov", 2 / 3), ("argon", 3, "es_bgk", 2 / 3),
            ("nitrogen", 5, "shakhov", 14 / 19), ("nitrogen", 5, "es_bgk", 14 / 19)]:
        last = run(out, case("fourier"), gas=gas, gas_constant=R, collision=collision,
                   initial_density=density_for(50), mesh_cells=51, right_wall_velocity=1).last
        viscosity = last["shear_stress"][25] / np.gradient(last["tangential_velocity"])[25]
        conductivity = last["heat_flux"][25] / np.gradient(last["temperature"])[25]
        yield Check(f"Prandtl number, {gas}, {collision}",
                    (dof + 2) / 2 * R * viscosity / conductivity, expected, 1e-2)


def sound(out: Path) -> Iterator[Check]:
    """A weak wave on 64 cells decays at k² (4/3 + (γ - 1) / Pr) ν / 2."""
    x = (np.arange(64) + 0.5) / 64
    wave, speed = 1e-5 * np.sin(2 * np.pi * x), math.sqrt(5 / 3)
    out.mkdir(exist_ok=True)
    np.savetxt(out / "wave.txt", np.column_stack([x, 1 + wave, speed * wave, 1 + 2 / 3 * wave]),
               header="x density velocity temperature")
    for paths, collision, pr in (10, "bgk", 1), (100, "bgk", 1), (300, "bgk", 1), (
            10, "shakhov", 2 / 3), (10, "es_bgk", 2 / 3):
        nu = 1 / (64 * paths)
        last = run(out, [], model="kinetic", collision=collision, gas_constant=1, gas_viscosity=nu,
                   gas_reference_temperature=1, mesh_range=(0, 1), mesh_cells=64, time_final=3,
                   left_boundary="periodic", right_boundary="periodic",
                   initial_file=out / "wave.txt").last
        rightward = 0.5 * (last["velocity"] / speed + 0.6 * last["pressure"])
        left_over = abs(np.fft.rfft(rightward)[1] / np.fft.rfft(wave)[1])
        yield Check(f"Decay rate, {collision}, cells of {paths} mean free paths",
                    -math.log(left_over) / 3, 2 * math.pi**2 * (4 / 3 + 2 / 3 / pr) * nu, 2e-2)


def error_from(result: Result, solution: Callable[[Any], Any], gas_constant: float) -> float:
    """`solution` gives density and theta as functions of x / t."""
    x = result.last["x"]
    fine = x[0] + (x[1] - x[0]) * ((np.arange(20 * len(x)) + 0.5) / 20 - 0.5)
    density, theta = solution(fine / result.summary["time"])
    return error(result.last, {"density": averaged(density, len(x)),
                               "temperature": averaged(theta, len(x)) / gas_constant})


def tubes(out: Path) -> Iterator[Check]:
    nitrogen = State(8e-3, 0, 296.8 * 300), State(1e-3, 0, 296.8 * 240)
    for model, tolerance in ("fluid", 2e-3), ("hybrid", 4e-3), ("kinetic", 4e-3):
        result = run(out, case("nitrogen_tube"), model=model)
        yield Check(f"Riemann problem, γ = 1.4, {model}",
                    error_from(result, lambda s: riemann(*nitrogen, 1.4, s), 296.8), None,
                    tolerance)
    argon = State(2e-5, 0, R * 273.15), State(0.25e-5, 0, R * 218.4)
    result = run(out, case("sod1"), model="fluid", scheme="split", mesh_cells=2400)
    yield Check("Riemann problem, γ = 5/3, split, fluid",
                error_from(result, lambda s: riemann(*argon, 5 / 3, s), R), None, 3e-3)
    wide: dict[str, Any] = dict(model="kinetic", velocity_range=(-1400, 1400), velocity_nodes=100)
    for scheme, tolerance in ("high_order", 1e-3), ("split", 2e-3):
        result = run(out, case("sod1"), gas_viscosity=1e10, time_final=0.012, scheme=scheme,
                     output_times=0, **(wide if scheme == "split" else {}))
        yield Check(f"Free streaming, {scheme}",
                    error_from(result, lambda s: free_streaming(*argon, s), R), None, tolerance)


def shock(out: Path) -> Iterator[Check]:
    """UGKS1D's case in its units. Both profiles are centred where the density is halfway."""
    last = run(out, [], collision="shakhov", shock_mach=8, gas_constant=0.5, initial_density=1,
               initial_temperature=1, gas_reference_temperature=1, gas_viscosity_exponent=0.72,
               gas_viscosity=5 * math.sqrt(math.pi) / 16, mesh_range=(-25, 25), mesh_cells=400,
               time_final=60).last
    x, *theirs = np.loadtxt(ROOT / "tests/reference/shock_mach8.txt", unpack=True)
    compression, pressure_ratio = 4 * 64 / 67, (5 * 64 - 1) / 4
    density = (last["density"] - 1) / (compression - 1)
    temperature = (last["temperature"] - 1) / (pressure_ratio / compression - 1)
    middle = np.interp(0.5, np.maximum.accumulate(density), last["x"])
    for name, ours, true in zip(("density", "temperature"), (density, temperature), theirs):
        yield Check(f"Mach 8 shock, largest difference in {name} over its jump",
                    abs(np.interp(x, last["x"] - middle, ours) - true).max(), None, 1e-2)


def paper_cases(out: Path) -> Iterator[Check]:
    for name, tolerance in zip(PAPER_CASES, (2.5e-4, 2.5e-4, 2.5e-4, 2.5e-4, 6e-3, 1.5e-3)):
        result = run(out, case(name), mesh_cells=1200)
        yield Check(f"{name}, error", error(result.last, reference(name)), None, tolerance)
        if most := {"shock1": 0.2, "sod1": 0.08, "sod2": 0.2, "blast1": 0.15}.get(name):
            yield Check(f"{name}, kinetic share", result.share, None, most)


PROBLEMS = {f.__name__: f
            for f in (paper_cases, tubes, sound, plates, shakhov_shear, limits, prandtl, shock)}


def row(check: Check) -> list[str]:
    if check.expected is None:
        return [check.name, "", f"{check.value:.3g}", "", f"{check.tolerance:g}"]
    return [check.name, f"{check.expected:.6g}", f"{check.value:.6g}",
            f"{100 * check.deviation:.3f}%", f"{100 * check.tolerance:g}%"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="|".join(PROBLEMS))
    for name in parser.parse_args().problems or PROBLEMS:
        if name not in PROBLEMS:
            parser.error(f"{name} is not one of {', '.join(PROBLEMS)}")
        with tempfile.TemporaryDirectory() as scratch:
            rows = map(row, PROBLEMS[name](Path(scratch)))
            print(table([name, "Reference", "mmpar", "Difference", "Allowed"], rows), flush=True)


if __name__ == "__main__":
    main()
