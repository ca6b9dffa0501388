#!/usr/bin/env python3
"""Solves random cases with -steady, and judges whether each is right or says that it is not.

A case is compared with its mirror image, with a run on finer cells and velocities, and in gas that
is thin enough with a march in time. Differences are shares of the flow's own variation."""
import argparse
import collections
import math
import random
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS), str(TESTS.parent / "jobs")]

from runs import words  # noqa: E402
from steady_runs import Failure, Runner, faces_of, means_between  # noqa: E402

import numpy as np  # noqa: E402

ALLOWED = {"mirror": 2e-3, "finer": 2e-3, "march": 1e-2}
KINDS = {"diffuse": 10, "evaporating": 4, "inflow": 3, "specular": 1, "vacuum": 1, "outflow": 1}
MARCHED_CELLS, MARCHED_STEPS = 50, 10000


def log_uniform(draw, low, high):
    return float(f"{math.exp(draw.uniform(math.log(low), math.log(high))):.3g}")


def draw_end(draw, kind, size):
    """`size` is 1 for the strongest flows."""
    def ratio(most):
        return most**(size * draw.uniform(-1, 1))
    end = dict(boundary=kind)
    if kind in ("diffuse", "evaporating", "inflow"):
        end.update(temperature=ratio(10))
    if kind in ("evaporating", "inflow"):
        end.update(density=ratio(10))
    if kind == "inflow":
        end.update(velocity=size * draw.uniform(-1, 4))
    if kind in ("diffuse", "evaporating"):
        end.update(wall_velocity=draw.choice([0, size * draw.uniform(-8, 8)]),
                   accommodation=draw.choice([1, 1, log_uniform(draw, 0.02, 1)]))
    return end


def draw_case(seed):
    draw = random.Random(seed)
    delta, size = log_uniform(draw, 1e-3, 1e5), min(log_uniform(draw, 1e-4, 100), 1)
    case = dict(collision=draw.choice(["bgk", "shakhov", "es_bgk"]), gas_constant=1,
                gas_reference_temperature=1, gas_viscosity=1 / (delta * math.sqrt(2)),
                gas_viscosity_exponent=draw.choice([0.5, 0.66, 0.81, 1]),
                gas_internal_dof=draw.choice([0, 0, 2, 3]), mesh_range=(0, 1),
                mesh_cells=draw.choice([24, 50, 100, 200]), initial_density=1,
                initial_temperature=1)
    if draw.random() < 0.12:
        return dict(case, shock_mach=1 + log_uniform(draw, 0.02, 29),
                    gas_viscosity=log_uniform(draw, 1e-6, 1e-2),
                    initial_breaks=draw.uniform(0.3, 0.7))
    for side, inward in ("left", 1), ("right", -1):
        end = draw_end(draw, draw.choices(list(KINDS), list(KINDS.values()))[0], size)
        case.update({f"{side}_{name}": inward * value if name == "velocity" else value
                     for name, value in end.items()})
    forces = dict(acceleration=10 / max(delta, 2), pressure_gradient=0.3 / max(delta, 10),
                  temperature_gradient=0.03 * min(delta, 1))
    for name, most in forces.items():
        if draw.random() < 0.15:
            case[f"tangential_{name}"] = size * most * draw.uniform(-1, 1)
    return case


def mirrored(case):
    def image(name):
        side, _, rest = name.partition("_")
        return {"left": "right_", "right": "left_"}.get(side, side + "_") + rest if rest else name
    return {image(name): -value if name in ("left_velocity", "right_velocity") else value
            for name, value in case.items()}


def mirror_image(fields):
    image = {name: values[::-1] for name, values in fields.items()}
    return dict(image, x=1 - image["x"], velocity=-image["velocity"])


def difference(ours, theirs):
    """The mean over x, taken on the fewer cells. Each field is measured by how much any varies."""
    faces = min(faces_of(ours), faces_of(theirs), key=len)
    speed = math.sqrt(ours["temperature"].max())
    units = dict(density=ours["density"].max(), velocity=speed, temperature=speed**2,
                 tangential_velocity=speed)
    strength = max(*(np.ptp(ours.get(name, 0)) / unit for name, unit in units.items()),
                   ours["breakdown"].max(), abs(ours["velocity"]).max() / speed, 1e-9)
    return max(abs(means_between(ours, name, faces) - means_between(theirs, name, faces))
               @ np.diff(faces) / unit for name, unit in units.items()) / min(strength, 1)


def load_difference(result, other):
    """Of the walls' loads and the flow rate, each as a share of the largest of its kind."""
    speed = math.sqrt(result.last["temperature"].max())
    units = dict(shear_stress=1, heat_flux=speed, mass_flux=1 / speed)
    pairs = np.array([(wall[name] / unit, other.summary["walls"][side][name] / unit)
                      for side, wall in result.summary.get("walls", {}).items()
                      for name, unit in units.items()] or [(0, 0)])
    return abs(pairs[:, 0] - pairs[:, 1]).max() / max(abs(pairs).max(),
                                                      1e-10 * result.last["pressure"].max())


def marched(runner, case):
    """From the case's own initial state. None if that takes too long or doubts itself."""
    if case["gas_viscosity"] < 0.05 or "shock_mach" in case or "outflow" in case.values():
        return None
    try:
        result = runner.march(**dict(case, mesh_cells=MARCHED_CELLS), model="kinetic",
                              steady_tolerance=1e-5, time_max_steps=MARCHED_STEPS)
    except Failure:
        return None
    return result if result.summary["steady"] and not result.summary["warnings"] else None


def compare(runner, case, result, marches):
    differences = {}
    if "shock_mach" not in case:
        image = mirror_image(runner.solve(**mirrored(case)).last)
        differences["mirror"] = difference(result.last, image)
    finer = runner.solve(**dict(case, mesh_cells=max(2 * case["mesh_cells"], 200),
                                velocity_nodes=min(2 * result.summary["velocity_nodes"], 8192)))
    differences["finer"] = max(difference(result.last, finer.last), load_difference(result, finer))
    if marches and (march := marched(runner, case)):
        differences["march"] = difference(result.last, march.last)
    return differences


def judge(runner, case, marches=True):
    """Returns the outcome, the sweeps, and the differences or the messages."""
    try:
        result = runner.solve(**case)
    except Failure as error:
        if str(error).startswith("exit 2"):
            return "refused", 0, str(error)
        if "exit 3 -steady does not solve" in str(error):
            return "not solved", 0, str(error)
        has_none = "exit 3 the case has no steady state" in str(error)
        return "no steady state" if has_none else "failed", 0, str(error)
    sweeps, warnings = result.summary["iterations"], result.summary["warnings"]
    if warnings:
        return "warned", sweeps, " | ".join(warnings)
    try:
        differences = compare(runner, case, result, marches)
    except Failure as error:
        return "unchecked", sweeps, str(error)
    is_right = all(value <= ALLOWED[name] for name, value in differences.items())
    return ("right" if is_right else "wrong", sweeps,
            " ".join(f"{name}={value:.1e}" for name, value in differences.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="+", help="such as 17, or 0-999")
    parser.add_argument("--no-march", action="store_true", help="leave out the marches in time")
    arguments = parser.parse_args()
    spans = [[int(seed) for seed in text.split("-")] for text in arguments.seeds]
    counts = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch, Runner(Path(scratch)) as runner:
        for seed in (seed for span in spans for seed in range(span[0], span[-1] + 1)):
            case = draw_case(seed)
            outcome, sweeps, remarks = judge(runner, case, not arguments.no_march)
            counts[outcome] += 1
            print(seed, outcome, sweeps, remarks, flush=True)
            if outcome not in ("right", "no steady state", "not solved"):
                print("   ", *words(case))
    print(dict(counts))
    return bool(counts["wrong"])


if __name__ == "__main__":
    sys.exit(main())
