#!/usr/bin/env python3
"""What a step costs, as ratios within one run of this script. Prints Markdown tables.

A peer is a command that takes a number of cells, a number of velocities, and the lowest and highest
velocity. It solves cases/sod1.opts, and prints "# seconds S steps N nodes V" and then x, density,
velocity and temperature for each cell.
"""
from __future__ import annotations

import argparse
import math
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, NamedTuple, Sequence

from runs import PAPER_CASES, Result, case, error, fastest, reference, run, table

import numpy as np

TARGET_ERROR = 2.5e-4
MODELS = ("fluid", "kinetic", "hybrid")
PAPER_SAVINGS = dict(zip(PAPER_CASES, (70, 20, 70, 60, 40, 30)))


class Setup(NamedTuple):
    cells: int
    nodes: int
    low: float
    high: float

    @property
    def work(self) -> float:
        """In proportion to cells times velocities times steps."""
        return self.cells**2 * self.nodes * max(-self.low, self.high)

    def options(self) -> dict[str, Any]:
        return {"mesh_cells": self.cells, "velocity_nodes": self.nodes,
                "velocity_range": (self.low, self.high)}


@dataclass
class PeerResult:
    seconds: float
    updates: float  # cells times velocities times steps
    error: float


@dataclass
class Bench:
    scratch: Path
    repeats: int
    peer: str | None

    def once(self, name: str | None, **options: Any) -> Result:
        with tempfile.TemporaryDirectory(dir=self.scratch) as directory:
            return run(Path(directory), case(name) if name else [], **options)

    def compare(self, name: str | None, variants: Sequence[dict[str, Any]]) -> list[Result]:
        """Runs the variants in turn, so that a busy spell of the machine meets them all."""
        rounds = [[self.once(name, **variant) for variant in variants] for _ in range(self.repeats)]
        return [fastest(results) for results in zip(*rounds)]

    def run_peer(self, setup: Setup) -> PeerResult:
        lines = subprocess.run([*shlex.split(self.peer or ""), *map(str, setup)], check=True,
                               capture_output=True, text=True).stdout.splitlines()
        seconds, steps, used_nodes = map(float, lines[0].split()[2::2])
        _, density, _, temperature = np.loadtxt(lines, unpack=True)
        fields = {"density": density, "temperature": temperature}
        return PeerResult(seconds, setup.cells * used_nodes * steps,
                          error(fields, reference("sod1")))

    def beside_peer(self, setup: Setup,
                    variants: Sequence[dict[str, Any]]) -> tuple[PeerResult, list[Result]]:
        rounds = [(self.run_peer(setup), [self.once("sod1", **variant) for variant in variants])
                  for _ in range(self.repeats)]
        return (min((peer for peer, _ in rounds), key=lambda peer: peer.seconds),
                [fastest(results) for results in zip(*(ours for _, ours in rounds))])


def step_costs(bench: Bench) -> Iterator[str]:
    rows = []
    for scheme in "split", "high_order":
        common = {"scheme": scheme, "mesh_cells": 1200, "velocity_nodes": 64}
        fluid, kinetic, hybrid = bench.compare("sod1", [{"model": m, **common} for m in MODELS])
        unit = kinetic.step_seconds
        rows.append([scheme, f"{1e9 * unit / 1200 / 64:.2f}", f"{fluid.step_seconds / unit:.3f}",
                     f"{hybrid.step_seconds / unit:.3f}", f"{1.5 * hybrid.share + 0.15:.3f}"])
    yield table(["Scheme", "Kinetic: ns for each cell, velocity and step", "Fluid / kinetic step",
                 "Hybrid / kinetic step", "1.5 × share + 0.15"], rows)


def kernels(bench: Bench) -> Iterator[str]:
    names = ["portable"]
    for name in "avx2", "avx512":
        try:
            bench.once("sod1", kernels=name)
            names.append(name)
        except RuntimeError:
            print(f"This machine cannot run the {name} kernels.")
    results = bench.compare("sod1", [{"kernels": name, "mesh_cells": 1200} for name in names])
    yield table(["Kernels", *names],
                [["Speed", *(f"{results[0].seconds / r.seconds:.1f}" for r in results)]])


def cells_needed(error_with: Callable[[int], float], most: int = 1600) -> int | None:
    """In steps of 40, so that the initial jump lies on a face. None if `most` are too few."""
    low, high = 5, most // 40
    if not error_with(40 * high) <= TARGET_ERROR:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if error_with(40 * middle) <= TARGET_ERROR else (middle, high)
    return 40 * high


def fastest_setup(solve: Callable[[Setup], tuple[float, float]]) -> Setup:
    """The mesh and velocity grid that reach the target soonest. `solve` gives an error and a time.
    Both codes get this same search, which skips what has 1.5 times the least work so far."""
    found = [Setup(1600, 41, -1300, 1300)]
    for nodes in 12, 10, 8, 11, 9, 14, 16:
        for low, high in (-1000, 1300), (-1000, 1150), (-850, 1150), (-850, 1000):
            grid = Setup(1, nodes, low, high)
            most = int(math.sqrt(1.5 * min(setup.work for setup in found) / grid.work))
            if cells := cells_needed(lambda n: solve(grid._replace(cells=n))[0], min(most, 1600)):
                found.append(grid._replace(cells=cells))
    return min(found[1:] or found, key=lambda setup: min(solve(setup)[1] for _ in range(2)))


def peer(bench: Bench) -> Iterator[str]:
    if not bench.peer:
        return

    def by_us(**options: Any) -> tuple[float, float]:
        try:
            result = bench.once("sod1", **options)
        except RuntimeError:  # mmpar refuses a grid that cannot hold the gas
            return math.inf, math.inf
        return error(result.last, reference("sod1")), result.seconds

    def by_peer(setup: Setup) -> tuple[float, float]:
        result = bench.run_peer(setup)
        return result.error, result.seconds

    same = Setup(1200, 64, -1300, 1300)
    theirs, [ours] = bench.beside_peer(same, [dict(scheme="split", model="kinetic",
                                                   **same.options())])
    peer_ns, our_ns = 1e9 * theirs.seconds / theirs.updates, 1e9 * ours.step_seconds / 1200 / 64
    rows = [["ns for each cell, velocity and step (split, kinetic)", f"{peer_ns:.1f}",
             f"{our_ns:.2f}", f"{peer_ns / our_ns:.1f}"]]

    peer_best = fastest_setup(by_peer)
    variants = {"both at their best": fastest_setup(lambda s: by_us(**s.options())).options(),
                "mmpar's default grid": {"mesh_cells": cells_needed(
                    lambda cells: by_us(mesh_cells=cells)[0])}}
    theirs, results = bench.beside_peer(peer_best, list(variants.values()))
    for name, ours in zip(variants, results):
        rows.append([f"Seconds to an error of {TARGET_ERROR:.1e}, {name}",
                     f"{theirs.seconds:.3f} ({peer_best.cells} × {peer_best.nodes})",
                     f"{ours.seconds:.4f} ({ours.summary['cells']} × "
                     f"{ours.summary['velocity_nodes']})", f"{theirs.seconds / ours.seconds:.0f}"])
    yield table(["sod1", "Peer", "mmpar", "Ratio"], rows)


def paper(bench: Bench) -> Iterator[str]:
    rows = []
    for name in PAPER_CASES:
        results = bench.compare(name, [{"model": model, "scheme": "split"} for model in MODELS])
        _, kinetic, hybrid = results
        rows.append([name, *(f"{error(r.last, reference(name)):.1e}" for r in results),
                     f"{hybrid.share:.2f}", f"{100 * (1 - hybrid.seconds / kinetic.seconds):.0f}%",
                     f"{PAPER_SAVINGS[name]}%"])
    yield table(["Case", "Fluid error", "Kinetic error", "Hybrid error", "Kinetic share",
                 "Time saved", "In the paper"], rows)


def scales(bench: Bench) -> Iterator[str]:
    """A tube whose mean free path grows by 1e4. Its thin end converges slowly with the mesh, so the
    models are also compared on one mesh."""
    name = "tube_into_thin_gas"
    variants: dict[str, dict[str, Any]] = {
        "kinetic": {"model": "kinetic"}, "hybrid": {}, "hybrid, Euler": {"fluid": "euler"},
        "fluid, Navier–Stokes": {"model": "fluid", "fluid": "navier_stokes"},
        "fluid, Euler": {"model": "fluid"}}
    results = bench.compare(name, list(variants.values()))
    truth = bench.once(name, model="kinetic", mesh_cells=4000).last
    yield table(["Model", "Error", "Difference from kinetic", "Kinetic share", "Seconds"],
                [[label, f"{error(r.last, truth):.1e}", f"{error(r.last, results[0].last):.1e}",
                  f"{r.share:.2f}", f"{r.seconds:.2g}"] for label, r in zip(variants, results)])


def growth_table(columns: Mapping[str, Sequence[Result]]) -> str:
    """Each column's time for a step, then the first one's memory, with its growth from the row
    above in brackets."""
    first = next(iter(columns.values()))
    series = [[1e6 * result.step_seconds for result in results] for results in columns.values()]
    series.append([result.summary["memory_bytes"] / 2**20 for result in first])
    rows = [[result.summary["cells"],
             *(f"{values[k]:.0f}" + (f" ({values[k] / values[k - 1]:.1f})" if k else "")
               for values in series)] for k, result in enumerate(first)]
    return table(["Cells", *columns, "Peak MiB"], rows)


def growth(bench: Bench) -> Iterator[str]:
    """Whole runs; then, for meshes too large for that, the same steps of the same flow on each."""
    yield growth_table({"µs for a step": bench.compare("sod1", [{"mesh_cells": cells}
                                                                for cells in (120, 1200, 12000)])})
    slope = bench.scratch / "slope.txt"  # uniform gas would take the kernels' shortcuts
    slope.write_text("x density velocity temperature\n0 2e-5 0 273\n40 1e-5 100 218\n")
    flow: dict[str, Any] = {"initial_file": slope, "mesh_range": (0, 40), "time_max_steps": 256,
                            "criterion": "prescribed", "criterion_zones": (15, 25)}
    variants: dict[str, dict[str, Any]] = {
        "Defaults": {}, "`-tile_kib 0`": {"tile_kib": 0}, "`-scheme split`": {"scheme": "split"}}
    sizes = [{"mesh_cells": cells, **flow} for cells in (1200, 12000, 120000, 1200000)]
    results = bench.compare(None, [{**size, **variant}
                                   for variant in variants.values() for size in sizes])
    yield growth_table({name: results[k * len(sizes):(k + 1) * len(sizes)]
                        for k, name in enumerate(variants)})


def memory(bench: Bench) -> Iterator[str]:
    common = {"mesh_cells": 1000000, "velocity_nodes": 64, "time_max_steps": 3}
    hybrid = bench.once("sod1", criterion="prescribed", criterion_zones=(-0.2, 0.2), **common)
    kinetic = bench.once("sod1", model="kinetic", **common)
    few, many = hybrid.summary["memory_bytes"], kinetic.summary["memory_bytes"]
    yield table(["Peak MiB with 1% kinetic", "Kinetic model", "Ratio"],
                [[f"{few / 2**20:.0f}", f"{many / 2**20:.0f}", f"{few / many:.2f}"]])


def main() -> None:
    parts = {part.__name__: part
             for part in (peer, step_costs, kernels, paper, scales, growth, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--peer", metavar="COMMAND")
    arguments = parser.parse_args()
    for name in arguments.only:
        with tempfile.TemporaryDirectory() as scratch:
            for text in parts[name](Bench(Path(scratch), arguments.repeats, arguments.peer)):
                print(text, flush=True)


if __name__ == "__main__":
    main()
