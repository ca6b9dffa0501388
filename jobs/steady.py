#!/usr/bin/env python3
"""The steady solver beside published values, its counts of sweeps, and its speed. Prints Markdown
tables, and draws Knudsen's minimum. The tests hold every row to its tolerance.

R, the gap, the mean density and the reference temperature are 1, so δ = 1 / (μ √2)."""
from __future__ import annotations

import argparse
import math
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, Mapping

from runs import Result, case, fastest, launcher, run, table, words
from validation import (JUMP, PLATES, SHAKHOV_FAST_SHEAR, SHAKHOV_HEAT, SHAKHOV_SHEAR, SLIP, Check,
                        row)

import numpy as np
from matplotlib.figure import Figure

Options = Dict[str, Any]
Solve = Callable[..., Result]  # takes options as keywords

TOLERANCE = 1e-4
SMALL = 1e-4  # a difference for which the flow is linear to 1e-8
MODELS = ("bgk", "shakhov", "es_bgk")

# More rows of the tables in validation.py, from the same sources.
BGK_SHEAR = {0.01: 0.99139801, 2: 0.44364669, 100: 0.017371483,
             **{delta: values[0] for delta, values in PLATES.items()}}
BGK_HEAT = {0.01: 0.992484, 2: 0.489203, **{delta: values[1] for delta, values in PLATES.items()}}
SHAKHOV_LARGE_HEAT = {0.01: -0.0283058, 0.1: -0.200543, 1: -0.536519, 10: -0.687202}

# The Prandtl number, and the coefficients of slip and jump. Shakhov: Siewert and Sharipov, Phys.
# Fluids 14 (2002) 4123; Garcia and Siewert, Eur. J. Mech. B 29 (2010) 181.
WALL_LAWS = {"bgk": (1, SLIP, JUMP), "shakhov": (2 / 3, 1.018372, 1.954073)}

# G_P and G_T by δ. To δ = 10 from cfdgasman/rarefied-mems-paradoxes, data/channel_table.csv; the
# last from a separate solver written for this project.
CHANNEL = {"bgk": {0.01: (3.049650, 1.235816), 0.1: (2.032714, 0.694927), 1: (1.538678, 0.294900),
                   10: (2.768644, 0.066076), 100: (17.69330, None)},
           "shakhov": {0.01: (3.051708, 1.246929), 0.1: (2.039549, 0.732678),
                       1: (1.553646, 0.365456), 10: (2.779899, 0.098147), 100: (17.69675, None)}}

# G_P for BGK, by Cercignani and Pagani (1966). From table 1 of Sharipov and Seleznev, J. Phys.
# Chem. Ref. Data 27 (1998) 657, as that repository quotes it in mems/reference.py.
CERCIGNANI_PAGANI = {0.01: 3.0489, 0.1: 2.0314, 0.2: 1.8079, 0.5: 1.6017, 1: 1.5389, 2: 1.5942,
                     4: 1.8440, 5: 1.9883, 7: 2.2914, 10: 2.7638}


def gas(delta: float, exponent: float, **options: Any) -> Options:
    return {**dict(gas_constant=1, gas_reference_temperature=1, gas_viscosity_exponent=exponent,
                   gas_viscosity=1 / (delta * math.sqrt(2)), initial_density=1,
                   initial_temperature=1, mesh_cells=200), **options}


def gap(delta: float, exponent: float = 0.5, **options: Any) -> Options:
    return {**gas(delta, exponent, mesh_range=(0, 1), left_boundary="diffuse",
                  right_boundary="diffuse"), **options}


def sliding(speed: float) -> Options:
    return dict(left_wall_velocity=-speed, right_wall_velocity=speed)


def evaporating(density: float, temperature: float) -> Options:
    return dict(left_boundary="evaporating", right_boundary="evaporating", left_density=density,
                left_temperature=temperature)


def left_wall(result: Result, load: str) -> float:
    return float(result.summary["walls"]["left"][load])


def shear(solve: Solve, delta: float, model: str) -> float:
    """Over its free-molecular value, as is the next."""
    result = solve(**gap(delta, collision=model, **sliding(SMALL / 2)))
    return -left_wall(result, "shear_stress") / SMALL * math.sqrt(2 * math.pi)


def heat(solve: Solve, delta: float, model: str) -> float:
    result = solve(**gap(delta, collision=model, left_temperature=1 + SMALL / 2,
                         right_temperature=1 - SMALL / 2))
    return left_wall(result, "heat_flux") / SMALL * math.sqrt(math.pi / 2)


def flow_rates(solve: Solve, delta: float, model: str, gradient: str) -> tuple[float, float]:
    """Of mass and heat, for a unit of the logarithmic gradient of pressure or temperature."""
    size = SMALL * min(delta, 1 / delta)
    options = gap(delta, collision=model, **{f"tangential_{gradient}_gradient": size})
    summary = solve(**options).summary
    return (math.sqrt(2) * summary["tangential_mass_flow"] / size,
            math.sqrt(2) * summary["tangential_heat_flow"] / size)


def plates(solve: Solve) -> Iterator[Check]:
    tables: list[tuple[str, Callable[..., float], str, Mapping[Any, float]]] = [
        ("Shear stress", shear, "bgk", BGK_SHEAR), ("Heat flux", heat, "bgk", BGK_HEAT),
        ("Shear stress", shear, "shakhov", SHAKHOV_SHEAR),
        ("Heat flux", heat, "shakhov", SHAKHOV_HEAT)]
    for name, measure, model, values in tables:
        for delta, value in sorted(values.items()):
            yield Check(f"{name}, {model}, δ = {delta}", measure(solve, delta, model), value,
                        TOLERANCE)


def asymptotes(solve: Solve) -> Iterator[Check]:
    """Navier-Stokes flow with slip and jump."""
    for model, (prandtl, slip, jump) in WALL_LAWS.items():
        for delta in 1e2, 1e3, 1e4, 1e5:
            yield Check(f"Shear stress, {model}, δ = {delta:g}", shear(solve, delta, model),
                        math.sqrt(math.pi) / (delta + 2 * slip), TOLERANCE)
            yield Check(f"Heat flux, {model}, δ = {delta:g}", heat(solve, delta, model),
                        1.25 * math.sqrt(math.pi) / prandtl / (delta + 2 * jump), TOLERANCE)


def channels(solve: Solve) -> Iterator[Check]:
    for model, rates in CHANNEL.items():
        for delta, (poiseuille, creep) in rates.items():
            by_pressure = flow_rates(solve, delta, model, "pressure")
            by_temperature = flow_rates(solve, delta, model, "temperature")
            label = f"{model}, δ = {delta}"
            yield Check(f"G_P, {label}", -by_pressure[0], poiseuille, TOLERANCE)
            if creep:
                yield Check(f"G_T, {label}", by_temperature[0], creep, TOLERANCE)
            yield Check(f"Onsager: heat by pressure over mass by temperature, {label}",
                        by_pressure[1] / by_temperature[0], 1, TOLERANCE)


def strong_flows(solve: Solve) -> Iterator[Check]:
    """The BGK values are from a separate solver written for this project, which integrates along
    characteristics and is good to 5e-5."""
    for knudsen, value in SHAKHOV_LARGE_HEAT.items():
        shakhov = gap(math.sqrt(math.pi) / (2 * knudsen), 0.66, collision="shakhov")
        result = solve(**shakhov, left_temperature=0.5, right_temperature=1.5)
        yield Check(f"Heat flux, walls at 0.5 and 1.5, Kn = {knudsen}",
                    left_wall(result, "heat_flux"), value, TOLERANCE)
        yield Check(f"Shear stress, walls at ∓1, Kn = {knudsen}",
                    left_wall(solve(**shakhov, **sliding(1)), "shear_stress"),
                    SHAKHOV_FAST_SHEAR[knudsen], TOLERANCE)
    for acceleration, delta, exponent, flow, middle in ((0.5, 10, 0.81, 0.87071, 1.20011),
                                                        (2, 2, 0.5, 1.75917, 1.76093)):
        result = solve(**gap(delta, exponent, tangential_acceleration=acceleration))
        yield Check(f"Mass flow, acceleration {acceleration}",
                    result.summary["tangential_mass_flow"], flow, TOLERANCE)
        yield Check(f"Temperature in the middle, acceleration {acceleration}",
                    float(np.interp(0.5, result.last["x"], result.last["temperature"])), middle,
                    TOLERANCE)
    result = solve(**gap(3, 0.66, left_temperature=5, right_wall_velocity=2))
    for load, value in ("shear_stress", -0.492996), ("heat_flux", 1.70620):
        yield Check(f"A hot wall and a sliding one, {load}", left_wall(result, load), value,
                    TOLERANCE)
    for density, temperature, delta, exponent, *fluxes in ((2, 1.05, 10, 0.81, 0.367230, 0.901927),
                                                           (5, 1.2, 1, 0.66, 1.602296, 4.223755)):
        result = solve(**gap(delta, exponent, **evaporating(density, temperature)))
        for load, value in zip(("mass_flux", "heat_flux"), fluxes):
            yield Check(f"Evaporation from density {density}, {load}", left_wall(result, load),
                        value, TOLERANCE)


def fast_walls(solve: Solve) -> Iterator[Check]:
    """Navier-Stokes flow with slip and jump at δ = 1000, on 24 cells."""
    for speed, loads in ((3.873, dict(shear_stress=-0.00829)),
                         (12.91, dict(shear_stress=-0.0704, pressure=13.40))):
        result = solve(**gap(1000, collision="shakhov", mesh_cells=24, **sliding(speed)))
        for load, value in loads.items():
            yield Check(f"Walls at ∓{speed}, {load}", left_wall(result, load), value, 0.01)


CHECKS = {f.__name__: f for f in (plates, asymptotes, channels, strong_flows, fast_walls)}

DELTAS = (0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5)
MILD: dict[str, Callable[[float], Options]] = {
    "Walls at ∓0.1": lambda delta: sliding(0.1),
    "Temperature ratio 1.2": lambda delta: dict(left_temperature=1.2),
    "Poiseuille flow": lambda delta: dict(tangential_pressure_gradient=min(delta, 1 / delta) / 100),
    "Acceleration": lambda delta: dict(tangential_acceleration=0.3 / max(delta, 1)),
    "Evaporation, density ratio 2": lambda delta: evaporating(2, 1.05)}
HARD: dict[str, Callable[[float], Options]] = {
    "Walls at Mach ∓10": lambda delta: sliding(12.91),
    "A wall 100 times as hot": lambda delta: dict(left_temperature=100),
    "A wall 100 times as cold": lambda delta: dict(left_temperature=0.01)}


def sweeps_in_gap(solve: Solve, flow: Callable[[float], Options], model: str,
                  **options: Any) -> list[int]:
    return [solve(**gap(delta, 0.81, collision=model, **flow(delta), **options))
            .summary["iterations"] for delta in DELTAS]


def shock(mach: float, model: str, **options: Any) -> Options:
    return gas(1, 0.81, collision=model, shock_mach=mach, mesh_range=(-1e4, 1e4), **options)


def sweeps(solve: Solve) -> str:
    """The most that any collision model takes."""
    rows = [[name, *np.max([sweeps_in_gap(solve, flow, model) for model in MODELS], axis=0)]
            for name, flow in {**MILD, **HARD}.items()]
    machs = (1.05, 1.2, 2, 4, 8, 15, 25)
    counts = [max(solve(**shock(mach, model)).summary["iterations"] for model in MODELS)
              for mach in machs]
    return (table(["δ", *(f"{delta:g}" for delta in DELTAS)], rows) + "\n"
            + table(["Mach number", *map(str, machs)], [["Standing shock", *counts]]))


def draw_knudsens_minimum(solve: Solve, path: Path) -> None:
    figure = Figure(figsize=(6.5, 4.2), constrained_layout=True)
    axes = figure.subplots()
    deltas = np.geomspace(0.01, 10, 25)
    for model, name, line in ("bgk", "BGK", "-"), ("shakhov", "Shakhov", "--"):
        axes.semilogx(deltas, [-flow_rates(solve, delta, model, "pressure")[0] for delta in deltas],
                      line, label=f"mmpar, {name}")
    axes.plot(list(CERCIGNANI_PAGANI), list(CERCIGNANI_PAGANI.values()), "ko", fillstyle="none",
              label="Cercignani and Pagani (1966), BGK")
    axes.set(xlabel="rarefaction parameter δ", ylabel="flow rate $G_P$")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=100)


def speed(marching: Path, scratch: Path, repeats: int = 3) -> str:
    """The shipped cases on their 100 cells. The two programs take turns, and the march has the
    easier tolerance."""
    rows = []
    for name in "couette", "fourier":
        for delta in 1, 1000:
            options = [*case(name), *words(dict(initial_density=1.255661e-4 * delta))]
            marched, solved = [], []
            for _ in range(repeats):
                subprocess.run([*launcher(1), str(marching), *options, "-steady_tolerance", "1e-5",
                                "-output", str(scratch)], check=True, capture_output=True)
                marched.append(Result.read(scratch))
                solved.append(run(scratch, [*options, "-steady"], steady_tolerance=1e-8))
            slow, fast = fastest(marched), fastest(solved)
            rows.append([name, delta, f"{slow.summary['steps']} steps, {1e3 * slow.seconds:.0f} ms",
                         f"{fast.summary['iterations']} sweeps, {1e3 * fast.seconds:.2f} ms",
                         f"{slow.seconds / fast.seconds:.0f}"])
    return table(["Case", "δ", "Marching", "-steady", "Ratio"], rows)


def main() -> None:
    parts = [*CHECKS, "sweeps", "knudsen", "speed"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--picture", type=Path, default=Path("knudsen_minimum.png"))
    parser.add_argument("--marching", type=Path, metavar="MMPAR",
                        help="the program that marches, for the comparison of speed")
    arguments = parser.parse_args()
    if "speed" in arguments.parts and not arguments.marching:
        parser.error("speed needs --marching")

    def solve(**options: Any) -> Result:
        with tempfile.TemporaryDirectory() as scratch:
            return run(Path(scratch), ["-steady"], **options)

    for part in arguments.parts:
        if part in CHECKS:
            print(table([part, "Reference", "mmpar", "Difference", "Allowed"],
                        map(row, CHECKS[part](solve))), flush=True)
        elif part == "sweeps":
            print(sweeps(solve))
        elif part == "knudsen":
            draw_knudsens_minimum(solve, arguments.picture)
        else:
            with tempfile.TemporaryDirectory() as scratch:
                print(speed(arguments.marching, Path(scratch)))


if __name__ == "__main__":
    main()
