#!/usr/bin/env python3
"""Runs every shipped case, and writes docs/cases.md with a picture and a command for each."""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Any

from runs import ROOT, Result, case, run

import numpy as np
from matplotlib.figure import Figure

INTRODUCTION = """# The shipped cases

Each picture shows the last snapshot, with kinetic zones of the hybrid model shaded. Each file in
`cases/` names its source and says what to expect. `mmpar-plot NAME -o NAME.png` draws a run, and
`jobs/gallery.py` makes this page.
"""
UNITS = {"density": "kg/m³", "temperature": "K", "velocity": "m/s", "tangential_velocity": "m/s"}


def liveliest_fields(result: Result) -> list[str]:
    """The two that vary most, beside the gas's own density, temperature and thermal speed."""
    last = result.last
    speed = np.sqrt(np.mean(last["pressure"] / last["density"]))
    scale = {"density": last["density"].max(), "temperature": last["temperature"].max()}
    variation = {name: float(np.ptp(last[name]) / scale.get(name, speed))
                 for name in UNITS if name in last}
    ranked = sorted(variation, key=lambda name: -variation[name])
    return [name for name in ranked[:2] if variation[name] > 1e-3 * variation[ranked[0]]]


def draw(result: Result, path: Path) -> None:
    names, last = liveliest_fields(result), result.last
    has_units = "-gas dimensionless" not in result.summary["options"]
    figure = Figure(figsize=(4 * len(names), 2.3), constrained_layout=True)
    axes: Any
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names):
        axes.plot(last["x"], last[name], color="#0072B2")
        axes.set_ylim(axes.get_ylim())  # the shading must not widen it
        if "-model hybrid" in result.summary["options"]:
            axes.fill_between(last["x"], last["h"], color="#E69F00", alpha=0.22, linewidth=0,
                              transform=axes.get_xaxis_transform())
        axes.set(xlabel="x [m]" if has_units else "x",
                 ylabel=name.replace("_", " ") + (f" [{UNITS[name]}]" if has_units else ""))
        axes.ticklabel_format(scilimits=(-2, 5), useMathText=True)
        axes.margins(x=0)
    figure.savefig(path, dpi=72)


def first_sentence(path: Path) -> str:
    comment = " ".join(line[2:] for line in path.read_text().splitlines() if line.startswith("# "))
    ends = [k for k in range(len(comment))
            if comment[k:k + 2] == ". " and comment[:k].count("(") == comment[:k].count(")")]
    return comment[:ends[0] + 1] if ends else comment


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "docs")
    docs = parser.parse_args().output
    (docs / "cases").mkdir(parents=True, exist_ok=True)
    page = INTRODUCTION
    for path in sorted((ROOT / "cases").glob("*.opts")):
        name = path.stem
        with tempfile.TemporaryDirectory() as scratch:
            draw(run(Path(scratch), case(name)), docs / "cases" / f"{name}.png")
        page += (f"\n## {name}\n\n{first_sentence(path)}\n\n"
                 f"```sh\nmmpar -options_file cases/{name}.opts\n```\n\n"
                 f"![The last snapshot of {name}](cases/{name}.png)\n")
    (docs / "cases.md").write_text(page)


if __name__ == "__main__":
    main()
