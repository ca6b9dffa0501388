#!/usr/bin/env python3
"""What a step costs, as ratios within one run of this script. Prints Markdown tables.

A peer is a command that takes a number of cells and of velocities, solves cases/sod1.opts, and
prints "# seconds S steps N nodes V" and then x, density, velocity and temperature for each cell.
"""
from __future__ import annotations

import argparse
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence

from runs import PAPER_CASES, Result, case, error, fastest, reference, run, table

import numpy as np

TARGET_ERROR = 2.5e-4
MODELS = ("fluid", "kinetic", "hybrid")
PAPER_SAVINGS = dict(zip(PAPER_CASES, (70, 20, 70, 60, 40, 30)))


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

    def once(self, name: str, **options: Any) -> Result:
        return run(Path(tempfile.mkdtemp(dir=self.scratch)), case(name), **options)

    def compare(self, name: str, variants: Sequence[dict[str, Any]]) -> list[Result]:
        """Runs the variants in turn, so that a busy spell of the machine meets them all."""
        rounds = [[self.once(name, **variant) for variant in variants] for _ in range(self.repeats)]
        return [fastest(results) for results in zip(*rounds)]

    def run_peer(self, cells: int, nodes: int) -> PeerResult:
        lines = subprocess.run([*shlex.split(self.peer or ""), str(cells), str(nodes)], check=True,
                               capture_output=True, text=True).stdout.splitlines()
        seconds, steps, used_nodes = map(float, lines[0].split()[2::2])
        _, density, _, temperature = np.loadtxt(lines, unpack=True)
        fields = {"density": density, "temperature": temperature}
        return PeerResult(seconds, cells * used_nodes * steps, error(fields, reference("sod1")))

    def beside_peer(self, cells: int, nodes: int, **options: Any) -> tuple[PeerResult, Result]:
        pairs = [(self.run_peer(cells, nodes), self.once("sod1", **options))
                 for _ in range(self.repeats)]
        return (min((peer for peer, _ in pairs), key=lambda peer: peer.seconds),
                fastest(ours for _, ours in pairs))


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


def cells_needed(error_with: Callable[[int], float]) -> int:
    """In steps of 40, so that the initial jump lies on a face."""
    low, high = 5, 40
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if error_with(40 * middle) <= TARGET_ERROR else (middle, high)
    return 40 * high


def peer(bench: Bench) -> Iterator[str]:
    if not bench.peer:
        return
    theirs, ours = bench.beside_peer(1200, 64, scheme="split", model="kinetic", mesh_cells=1200,
                                     velocity_nodes=64)
    peer_ns, our_ns = 1e9 * theirs.seconds / theirs.updates, 1e9 * ours.step_seconds / 1200 / 64
    rows = [["ns for each cell, velocity and step (split, kinetic)", f"{peer_ns:.1f}",
             f"{our_ns:.2f}", f"{peer_ns / our_ns:.1f}"]]
    peer_cells = cells_needed(lambda cells: bench.run_peer(cells, 41).error)
    our_cells = cells_needed(
        lambda cells: error(bench.once("sod1", mesh_cells=cells).last, reference("sod1")))
    theirs, ours = bench.beside_peer(peer_cells, 41, mesh_cells=our_cells)
    rows.append([f"Seconds to an error of {TARGET_ERROR:.1e} (defaults)",
                 f"{theirs.seconds:.2f} ({peer_cells} cells)",
                 f"{ours.seconds:.4f} ({our_cells} cells)", f"{theirs.seconds / ours.seconds:.0f}"])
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


def growth_table(results: Sequence[Result]) -> str:
    peak = [result.summary["memory_bytes"] for result in results]
    rows = [[result.summary["cells"], f"{1e6 * result.step_seconds:.0f}",
             f"{result.step_seconds / results[k - 1].step_seconds:.1f}" if k else "",
             f"{peak[k] / 2**20:.0f}", f"{peak[k] / peak[k - 1]:.1f}" if k else ""]
            for k, result in enumerate(results)]
    return table(["Cells", "µs for a step", "Growth", "Peak MiB", "Growth"], rows)


def growth(bench: Bench) -> Iterator[str]:
    """Whole runs; then, for meshes too large for that, some steps with a zone of fixed width."""
    yield growth_table(bench.compare("sod1", [{"mesh_cells": n} for n in (120, 1200, 12000)]))
    yield growth_table(bench.compare("sod1", [
        {"mesh_cells": cells, "criterion": "prescribed", "criterion_zones": (-5, 5),
         "time_max_steps": max(12000000 // cells, 60)} for cells in (12000, 120000, 1200000)]))


def memory(bench: Bench) -> Iterator[str]:
    common = {"mesh_cells": 1000000, "velocity_nodes": 64, "time_max_steps": 3}
    hybrid = bench.once("sod1", criterion="prescribed", criterion_zones=(-0.2, 0.2), **common)
    kinetic = bench.once("sod1", model="kinetic", **common)
    few, many = hybrid.summary["memory_bytes"], kinetic.summary["memory_bytes"]
    yield table(["Peak MiB with 1% kinetic", "Kinetic model", "Ratio"],
                [[f"{few / 2**20:.0f}", f"{many / 2**20:.0f}", f"{few / many:.2f}"]])


def main() -> None:
    parts = {part.__name__: part for part in (peer, step_costs, kernels, paper, growth, memory)}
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
