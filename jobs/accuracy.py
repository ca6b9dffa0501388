#!/usr/bin/env python3
"""Error against time on the paper's six cases, for the three models and both scheme families.
Writes accuracy.png and accuracy.md, whose table is for the finest mesh."""
from __future__ import annotations

import argparse
import itertools
import tempfile
from pathlib import Path
from typing import NamedTuple

from runs import PAPER_CASES, case, error, fastest, reference, run, table

from matplotlib.figure import Figure

SCHEMES = {"high_order": "-", "split": "--"}
MODELS = {"hybrid": "#0072B2", "kinetic": "#000000", "fluid": "#D55E00"}
METHODS = list(itertools.product(SCHEMES, MODELS))


class Point(NamedTuple):
    seconds: float
    error: float
    share: float


def measure(name: str, scheme: str, model: str, cells: int, repeats: int) -> Point:
    with tempfile.TemporaryDirectory() as scratch:
        result = fastest(run(Path(scratch), case(name), scheme=scheme, model=model,
                             mesh_cells=cells) for _ in range(repeats))
    return Point(result.seconds, error(result.last, reference(name)), result.share)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, nargs="+", default=[150, 300, 600, 1200])
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--output", type=Path, default=Path("runs/accuracy"))
    arguments = parser.parse_args()

    figure = Figure(figsize=(12, 7), constrained_layout=True)
    rows = []
    for axes, name in zip(figure.subplots(2, 3).T.flat, PAPER_CASES):
        finest = []
        for scheme, model in METHODS:
            points = [measure(name, scheme, model, cells, arguments.repeats)
                      for cells in sorted(arguments.cells)]
            axes.loglog([p.seconds for p in points], [p.error for p in points], marker=".",
                        linestyle=SCHEMES[scheme], color=MODELS[model], label=f"{scheme}, {model}")
            finest.append(points[-1])
        axes.set(title=name, xlabel="time of the loop [s]", ylabel="error")
        axes.grid(alpha=0.3)
        rows.append([name, f"{finest[0].share:.2f}",
                     *(f"{point.error:.1e} in {point.seconds:.2g} s" for point in finest)])
    figure.axes[0].legend(fontsize="small")

    text = table(["Case", "Share", *(f"{scheme}, {model}" for scheme, model in METHODS)], rows)
    arguments.output.mkdir(parents=True, exist_ok=True)
    figure.savefig(arguments.output / "accuracy.png", dpi=90)
    (arguments.output / "accuracy.md").write_text(text)
    print(text)


if __name__ == "__main__":
    main()
