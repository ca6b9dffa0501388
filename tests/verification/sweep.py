#!/usr/bin/env python3
"""Runs random cases with the defaults, and judges whether each is right or says that it is not.

A case is compared with an exact solution where there is one, and with runs that must agree with it.
A difference is the mean over the cells, as a share of the flow's own variation."""
import argparse
import collections
import math
import re
import shutil
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS), str(TESTS.parent / "jobs")]

from runs import Result, words  # noqa: E402
from many_runs import Batch  # noqa: E402
from random_cases import draw_case  # noqa: E402
import exact  # noqa: E402

import numpy as np  # noqa: E402

ALLOWED = 0.01
FIELDS = ("density", "velocity", "temperature", "tangential_velocity")

# The warnings that name a true cause for each comparison's failing.
GRID, MESH, VACUUM = "velocity grid", "the mesh does not resolve", "a near vacuum"
CAUSES = {"exact": (GRID, VACUUM), "mirror": (GRID, VACUUM), "moving": (GRID, MESH, VACUUM),
          "longer": (GRID, VACUUM, "open"), "courant": (GRID, MESH, VACUUM),
          "velocities": (GRID, VACUUM), "kinetic": (GRID, MESH, VACUUM, "thresholds")}


class Runner(Batch):
    def __init__(self, scratch):
        super().__init__()
        self.scratch = scratch

    def run(self, case, **extra):
        output = self.scratch / "out"
        shutil.rmtree(output, ignore_errors=True)
        options = {**case.options(self.scratch / "start.txt"), **extra}
        if options.get("model") == "kinetic":
            options.pop("criterion_thresholds", None)
        code, message = self.attempt(None, output, **options)
        if code != 0:
            raise RuntimeError(f"exit {code} {message}")
        return Result.read(output)


def fields_of(result):
    return np.array([result.last.get(name, 0 * result.last["x"]) for name in FIELDS])


def variation_of(case, final):
    """The range of each field in the initial gas, at the ends and in the result. A field that
    hardly varies, such as the velocity at a contact, is measured by how much the others do."""
    x = (np.arange(case.cells) + 0.5) / case.cells
    entering = [end.gas.values() for end in case.ends if end.kind in ("inflow", "diffuse")]
    seen = np.column_stack([case.profile(x), final, *entering])
    ranges, speed = np.ptp(seen, axis=1), math.sqrt(seen[2].max())
    units = np.array([seen[0].max(), speed, speed**2, speed])
    return np.maximum(ranges, units * min((ranges / units).max(), 1))


def unfolded(case, states):
    """The regions and breaks on the endless line whose free flight is that of the case. None if
    walls or reservoirs keep molecules from flying on."""
    breaks = [cell / case.cells for cell in case.breaks]
    if case.kinds == ("outflow", "outflow"):
        return states, breaks
    if case.kinds not in (("periodic", "periodic"), ("specular", "specular")):
        return None
    copies = math.ceil(6 * case.speeds()[1] * case.time)
    regions, ends = [], []
    for copy in range(-copies, copies + 1):
        if case.kinds[0] == "specular" and copy % 2:
            regions += [state._replace(velocity=-state.velocity) for state in states[::-1]]
            ends += [copy + 1 - x for x in [*breaks[::-1], 0]]
        else:
            regions += states
            ends += [copy + x for x in [*breaks, 1]]
    return regions, ends[:-1]


def exact_fields(case):
    """Free flight where collisions have no part, and Euler's shock tube where the gas is dense.
    NaN stands for a field that is not known."""
    if case.flow not in ("jump", "slab") or any(gas.tangential_velocity for gas in case.gases):
        return None
    states = [exact.State(gas.density, gas.velocity, gas.temperature) for gas in case.gases]
    exponent = case.gas_options["gas_viscosity_exponent"]
    collisions = [s.density * s.theta**(1 - exponent) * case.time / case.knudsen for s in states]
    x = (np.arange(8 * case.cells) + 0.5) / (8 * case.cells)
    if max(collisions) < 0.01 and (line := unfolded(case, states)):
        flow = exact.free_flight(*line, x, case.time, 3 + case.gas_options["gas_internal_dof"], 8)
        return np.array([*flow, 0 * flow[0]])
    escape = sum(2 * math.sqrt(case.gamma * s.theta) / (case.gamma - 1) for s in states)
    if (min(collisions) > 1e4 and case.flow == "jump" and case.kinds == ("outflow", "outflow")
            and states[1].velocity - states[0].velocity < escape):
        speed = (x - case.breaks[0] / case.cells) / case.time
        density, theta = (field.reshape(-1, 8).mean(axis=1)
                          for field in exact.riemann(*states, case.gamma, speed))
        return np.array([density, np.nan * density, theta, 0 * density])
    return None


def seen_moving(runner, case):
    """An observer who moves along the walls, or by whole cells where there are none."""
    slowest = case.speeds()[0]
    if not set(case.kinds) <= {"periodic", "outflow"}:
        return fields_of(runner.run(case.moving(0, slowest))) - np.array([[0], [0], [0], [slowest]])
    shift = math.ceil(0.5 * slowest * case.time * case.cells)
    speed = shift / case.cells / case.time
    moving = replace(case.moving(speed, 0), padding=(0, 0 if "periodic" in case.kinds else shift))
    fields = np.roll(fields_of(runner.run(moving)), -shift, axis=1)[:, :case.cells]
    return fields - np.array([[0], [speed], [0], [0]])


def on_longer_domain(runner, case, grid):
    """What happens further out than a signal travels in half the time cannot come back."""
    cells = math.ceil(0.7 * case.speeds()[1] * case.time * case.cells) + case.cells // 2
    padding = tuple(cells if kind == "outflow" else 0 for kind in case.kinds)
    fields = fields_of(runner.run(replace(case, padding=padding), **grid))
    return fields[:, padding[0]:padding[0] + case.cells]


def counterparts(runner, case, result):
    """Yields the name of each comparison, and the fields that the case should have by it."""
    if (solution := exact_fields(case)) is not None:
        yield "exact", solution
    yield "mirror", fields_of(runner.run(case.mirrored()))[:, ::-1] * [[1], [-1], [1], [1]]
    yield "moving", seen_moving(runner, case)
    nodes = result.summary["velocity_nodes"]
    if "outflow" in case.kinds:
        bounds = re.search(r"-velocity_range (\S+)", result.summary["options"]).group(1)
        yield "longer", on_longer_domain(runner, case, dict(velocity_range=bounds,
                                                            velocity_nodes=nodes))
    yield "courant", fields_of(runner.run(case, time_cfl=0.95 / 3))
    yield "velocities", fields_of(runner.run(case, velocity_nodes=min(2 * nodes, 8192)))
    if result.share < 1:
        yield "kinetic", fields_of(runner.run(case, model="kinetic"))


@dataclass
class Verdict:
    outcome: str  # right, warned, refused, fluid cells, coarse mesh, wrong or failed
    differences: dict
    warnings: list


def judge(runner, case):
    try:
        result = runner.run(case)
        ours, warnings = fields_of(result), result.summary["warnings"]
        variation = variation_of(case, ours)
        differences = {name: float(np.nanmax(abs(ours - theirs).mean(axis=1) / variation))
                       for name, theirs in counterparts(runner, case, result)}
    except RuntimeError as error:
        return Verdict("failed", {}, [str(error)])
    failed = [name for name, difference in differences.items() if not difference <= ALLOWED]
    unexplained = [name for name in failed
                   if not any(cause in " ".join(warnings) for cause in CAUSES[name])]
    outcome = "wrong" if unexplained else "warned" if failed else "right"
    if "kinetic" in unexplained:
        # Fluid cells smear a jump otherwise. They are the cause if lower thresholds mend the case.
        eager = replace(case, gas_options={**case.gas_options, "criterion_thresholds": (0, 1e-13)})
        if case != eager and judge(runner, eager).outcome in ("right", "warned"):
            outcome = "fluid cells"
    return Verdict(outcome, differences, warnings)


def within_budget(runner, case, budget):
    """Takes cells away from a case until its cells times velocities times steps fit the budget."""
    while True:
        options = runner.run(case, time_max_steps=0).summary["options"]
        low, high, nodes = map(float, re.search(
            r"-velocity_range (\S+),(\S+)\n-velocity_nodes (\d+)", options).groups())
        work = case.cells**2 * nodes * case.time * max(-low, high)
        if work <= budget:
            return case
        if case.cells < 64:
            case = replace(case, time=case.time / 2)
        else:
            case = replace(case, cells=case.cells // 2, breaks=tuple(k // 2 for k in case.breaks))


def refined(case):
    return replace(case, cells=4 * case.cells, breaks=tuple(4 * k for k in case.breaks))


def sweep(seeds, scratch, budget, **options):
    with Runner(scratch) as runner:
        for seed in seeds:
            case = draw_case(seed)
            case = replace(case, gas_options={**case.gas_options, **options})
            try:
                case = within_budget(runner, case, budget)
            except RuntimeError as error:
                refused = "nodes cannot hold the initial gas" in str(error)
                yield seed, case, Verdict("refused" if refused else "failed", {}, [str(error)])
                continue
            verdict = judge(runner, case)
            if verdict.outcome == "wrong" and judge(runner, refined(case)).outcome == "right":
                verdict.outcome = "coarse mesh"
            yield seed, case, verdict


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="+", help="such as 17, or 0-999")
    parser.add_argument("--budget", type=float, default=3e7,
                        help="the most cells times velocities times steps of a case")
    parser.add_argument("--model", choices=("hybrid", "kinetic"), default="hybrid")
    arguments = parser.parse_args()
    spans = [[int(seed) for seed in text.split("-")] for text in arguments.seeds]
    seeds = [seed for span in spans for seed in range(span[0], span[-1] + 1)]
    counts = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for seed, case, verdict in sweep(seeds, Path(scratch), arguments.budget,
                                         model=arguments.model):
            counts[verdict.outcome] += 1
            counts["with any warning"] += bool(verdict.warnings)
            print(seed, verdict.outcome, *(f"{name}={difference:.1e}" for name, difference
                                           in verdict.differences.items()), flush=True)
            if verdict.outcome != "right" or verdict.warnings:
                print("   ", *words(case.options(Path(scratch) / "start.txt")))
                print(*(f"    {warning}\n" for warning in verdict.warnings), sep="", end="")
    print(dict(counts))
    return bool(counts["wrong"] or counts["failed"])


if __name__ == "__main__":
    sys.exit(main())
