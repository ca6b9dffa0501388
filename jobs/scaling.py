#!/usr/bin/env python3
"""Strong scaling of a case, with balancing on and off. Writes scaling.md and scaling.png.

Rank counts up to --cores are run and timed. Beyond that, wall time would mean nothing, so the
script projects: it replays the run's kinetic zones through the real partitioner, and charges the
measured costs of a fluid cell, a kinetic cell and an exchange. Options after -- go to mmpar.
"""
from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Sequence

from runs import Fields, Result, case, fastest, program, read_snapshot, run, table

import numpy as np
from matplotlib.figure import Figure


class Point(NamedTuple):
    seconds: float
    balance: float  # of the work
    repartition_share: float


def disturbed(fields: Fields) -> tuple[int, int]:
    """The cells that a step works on: those between the uniform fluid at the two ends."""
    density, busy = fields["density"], fields["h"] > 0
    from_left = np.flatnonzero(busy | (density != density[0]))
    from_right = np.flatnonzero(busy | (density != density[-1]))
    return (int(from_left[0]), int(from_right[-1]) + 1) if len(from_left) else (0, len(density))


@dataclass
class Model:
    """The time of a run as work + exchanges + repartitions + planning."""
    serial: Result
    exchange_seconds: float

    def replay(self, ranks: int, balance: bool) -> dict[str, float]:
        summary, history = self.serial.summary, read_snapshot(self.serial.directory / "history.h5")
        rows = ""
        for step, zones in zip(history["step"], history["zones"]):
            listed = zones[~np.isnan(zones)]
            rows += " ".join(f"{n:.0f}" for n in (step, len(listed) // 3, *listed)) + "\n"
        cost = summary["kinetic_cell_seconds"] / summary["fluid_cell_seconds"]
        command = [program("mmpar-replay"), summary["cells"], ranks, cost, int(balance),
                   *disturbed(read_snapshot(self.serial.directory / "snapshot_0000.h5")),
                   *disturbed(self.serial.last)]
        return dict(json.loads(subprocess.run(list(map(str, command)), input=rows, text=True,
                                              capture_output=True, check=True).stdout))

    def project(self, ranks: int, balance: bool) -> Point:
        unit = self.serial.seconds / self.replay(1, False)["most_work"]
        work = self.replay(ranks, balance)
        moving = unit * work["move_work"] + work["planning_seconds"]
        exchanging = self.serial.summary["steps"] * self.exchange_seconds * (ranks > 1)
        seconds = unit * work["most_work"] + exchanging + moving
        return Point(seconds, work["mean_work"] / work["most_work"], moving / seconds)


def exchange_seconds(scratch: Path, nodes: int, cores: int) -> float:
    """What a step takes beyond computing, for two ranks with two neighbours each and few cells."""
    if max(cores, len(os.sched_getaffinity(0))) < 2:
        sys.exit("the cost of an exchange cannot be measured on one core")
    results = [run(scratch / "exchange", case("sod1"), 2, model="kinetic", mesh_cells=16,
                   velocity_nodes=max(nodes, 14), left_boundary="periodic",
                   right_boundary="periodic", time_final=1e3, time_max_steps=20000)
               for _ in range(5)]
    return min(result.step_seconds * (1 - float(result.summary["compute_seconds"]) / result.seconds)
               for result in results)


def point_of(result: Result) -> Point:
    summary = result.summary
    return Point(result.seconds, summary["work_balance"],
                 summary["repartition_seconds"] / result.seconds)


Points = dict[tuple[int, bool], Point]


def draw(serial: float, measured: Points, projected: Points, path: Path) -> None:
    figure = Figure(figsize=(10, 4), constrained_layout=True)
    speedup, efficiency = figure.subplots(1, 2)
    for kind, points, style in ("measured", measured, "o"), ("projected", projected, "--"):
        for balance, colour in (True, "#0072B2"), (False, "#D55E00"):
            ranks = np.array([n for n, balanced in points if balanced == balance])
            gain = np.array([serial / points[n, balance].seconds for n in ranks])
            label = f"{kind}, balancing {'on' if balance else 'off'}"
            speedup.plot(ranks, gain, style, color=colour, label=label)
            efficiency.plot(ranks, gain / ranks, style, color=colour)
    most = max(n for n, _ in projected)
    speedup.plot([1, most], [1, most], color="0.7", linewidth=0.8, label="ideal", zorder=0)
    speedup.set(yscale="log", ylabel="speed-up")
    efficiency.set(ylim=(0, 1.05), ylabel="efficiency")
    for axes in speedup, efficiency:
        axes.set_xscale("log", base=2)
        axes.set_xlabel("ranks")
        axes.grid(alpha=0.3)
    speedup.legend(fontsize="small")
    figure.savefig(path, dpi=100)


def report(serial: float, measured: Points, projected: Points, exchange: float) -> str:
    rows = []
    for ranks in sorted({n for n, _ in projected}):
        for kind, points in ("measured", measured), ("projected", projected):
            if (ranks, True) not in points or (ranks == 1 and kind == "projected"):
                continue
            on, off = points[ranks, True], points[ranks, False]
            rows.append([ranks, kind, f"{on.seconds:.3g}", f"{serial / on.seconds:.2f}",
                         f"{serial / on.seconds / ranks:.2f}", f"{on.balance:.2f}",
                         f"{100 * on.repartition_share:.1f}%", f"{serial / off.seconds:.2f}"])
    text = table(["Ranks", "Kind", "Seconds", "Speed-up", "Efficiency", "Work balance",
                  "Repartitioning", "Speed-up without balancing"], rows)
    text += f"\nAn exchange took {1e6 * exchange:.1f} µs."
    for ranks in sorted({n for n, _ in measured if n > 1}):
        ratios = [projected[ranks, b].seconds / measured[ranks, b].seconds for b in (True, False)]
        text += (f" On {ranks} ranks the projected time is {ratios[0]:.2f} times the measured one "
                 f"with balancing, and {ratios[1]:.2f} times without.")
    return text + "\n"


def parse_arguments() -> tuple[argparse.Namespace, Sequence[str]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--cores", type=int, default=len(os.sched_getaffinity(0)),
                        help="most ranks that get a core each (default: this machine's cores)")
    parser.add_argument("--most", type=int, default=1024, help="most ranks to project for")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--output", type=Path, default=Path("runs/scaling"))
    end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    arguments = parser.parse_args(sys.argv[1:end])
    return arguments, ["-options_file", str(arguments.case), *sys.argv[end + 1:]]


def main() -> None:
    arguments, options = parse_arguments()
    powers = range(max(arguments.most, arguments.cores).bit_length())
    counts = sorted({arguments.cores, *(2**power for power in powers)})
    variants = [(n, balance) for n in counts for balance in (True, False)]
    timed = [(n, balance) for n, balance in variants if n <= arguments.cores and (balance or n > 1)]
    arguments.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.output) as name:
        scratch = Path(name)
        first_step = run(scratch / "grid", options, time_max_steps=1)
        exchange = exchange_seconds(scratch, first_step.summary["velocity_nodes"], arguments.cores)
        rounds = [[run(scratch / f"{k}_{n}_{balance}", options, n, balance=balance)
                   for n, balance in timed] for k in range(arguments.repeats)]
        best = [fastest(results) for results in zip(*rounds)]
        serial = best[0]
        model = Model(serial, exchange)
        projected = {variant: model.project(*variant) for variant in variants}
    measured = {(1, False): point_of(serial), **dict(zip(timed, map(point_of, best)))}
    text = report(serial.seconds, measured, projected, model.exchange_seconds)
    (arguments.output / "scaling.md").write_text(text)
    draw(serial.seconds, measured, projected, arguments.output / "scaling.png")
    print(text)


if __name__ == "__main__":
    main()
