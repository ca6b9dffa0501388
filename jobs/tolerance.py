#!/usr/bin/env python3
"""How true the estimates of -tolerance are, and what they cost. Prints Markdown tables.

The cost is the time of all runs over that of the cheapest single run which meets the tolerance."""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Sequence

from runs import Fields, Result, case, error, fastest, reference, run, table
import exact
import steady

import numpy as np

TUBE = dict(gas="dimensionless", mesh_range=(0, 1), initial_breaks=0.5, initial_density=(1, 0.125),
            initial_temperature=(1, 0.8), time_final=0.1)
STATES = exact.State(1, 0, 1), exact.State(0.125, 0, 0.8)


class Flow(NamedTuple):
    name: str
    arguments: Sequence[str]
    options: dict[str, Any]
    truth: Fields
    tolerances: Sequence[float]  # down to where the truth is good enough


def flows_in_time() -> Iterator[Flow]:
    for name in "sod1", "sod2", "shock1", "shock2":
        yield Flow(name, case(name), {}, reference(name), (1e-2, 1e-3, 1e-4))
    yield Flow("blast1", case("blast1"), {}, reference("blast1"), (1e-2,))
    yield Flow("blast2", case("blast2"), {}, reference("blast2"), (1e-2, 1e-3))
    names = "density", "temperature"
    speed = ((np.arange(200000) + 0.5) / 200000 - 0.5) / 0.1
    yield Flow("Euler's shock tube", [], dict(TUBE, model="fluid"),
               dict(zip(names, exact.riemann(*STATES, 5 / 3, speed))), (1e-2, 1e-3, 3e-4))
    yield Flow("Free flight", [], dict(TUBE, gas_viscosity=1e6),
               dict(zip(names, exact.free_streaming(*STATES, speed))), (1e-2, 1e-3, 3e-4))


def run_flow(flow: Flow, **options: Any) -> Result:
    with tempfile.TemporaryDirectory() as directory:
        return run(Path(directory), flow.arguments, **flow.options, **options)


def cheapest(flow: Flow, tolerance: float, most_cells: int) -> Result:
    """In steps of ten cells, which keep the initial jumps on faces."""
    low, high = 0, most_cells // 10 + 1
    while high - low > max(1, low // 20):
        middle = (low + high) // 2
        if error(run_flow(flow, mesh_cells=10 * middle).last, flow.truth) <= tolerance:
            high = middle
        else:
            low = middle
    return fastest(run_flow(flow, mesh_cells=10 * high) for _ in range(3))


def row_in_time(flow: Flow, tolerance: float) -> Sequence[object]:
    results = [run_flow(flow, tolerance=tolerance) for _ in range(3)]
    seconds = min(result.summary["sequence_seconds"] for result in results)
    summary = results[0].summary
    least = cheapest(flow, tolerance, summary["cells"])
    return [flow.name, f"{tolerance:.0e}", f"{summary['error_estimate']:.1e}",
            f"{error(results[0].last, flow.truth):.1e}", summary["cells"], least.summary["cells"],
            f"{seconds:.2g}", f"{seconds / least.seconds:.1f}"]


def steady_errors(solve: Callable[..., Result], tolerance: float) -> Iterator[tuple[float, float]]:
    """The estimate and the true error of each load and flow rate in the steady tables."""
    estimates: list[float] = []

    def solve_to_tolerance(**options: Any) -> Result:
        result = solve(**options, tolerance=tolerance)
        estimates.append(result.summary["error_estimate"])
        return result

    estimate = 0.0
    for checks in steady.plates, steady.channels, steady.strong_flows:
        for check in checks(solve_to_tolerance):
            estimate = max(estimates, default=estimate)  # of the runs that this check rests on
            estimates.clear()
            if not check.name.startswith(("Onsager", "Temperature in the middle")):
                yield estimate, check.deviation


def steady_row(tolerance: float) -> Sequence[object]:
    def solve(**options: Any) -> Result:
        with tempfile.TemporaryDirectory() as directory:
            return run(Path(directory), ["-steady"], **options)

    estimates, errors = np.array(list(steady_errors(solve, tolerance))).T
    figures = np.median(estimates), estimates.max(), np.median(errors), errors.max()
    return [f"{tolerance:.0e}", len(errors), *(f"{figure:.1e}" for figure in figures)]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print(table(["Case", "Tolerance", "Estimate", "True error", "Cells", "Fewest cells", "Seconds",
                 "Cost"], [row_in_time(flow, tolerance)
                           for flow in flows_in_time() for tolerance in flow.tolerances]))
    print(table(["Tolerance", "Values", "Median estimate", "Largest", "Median true error",
                 "Largest"], map(steady_row, (1e-2, 1e-3, 1e-4))))


if __name__ == "__main__":
    main()
