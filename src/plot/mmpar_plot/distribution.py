"""The distribution of molecular velocities at one point."""
from __future__ import annotations

from typing import Sequence

import numpy as np
from matplotlib.figure import Figure

from . import style
from .frames import Frame
from .run import Array, PlotError, Run, Snapshot


def maxwellian(snapshot: Snapshot, cell: int, v: Array) -> Array:
    theta = snapshot.numbers("gas_constant")[0] * snapshot["temperature"][cell]
    gaussian = np.exp(-0.5 * (v - snapshot["velocity"][cell]) ** 2 / theta)
    return np.asarray(snapshot["density"][cell] / np.sqrt(2 * np.pi * theta) * gaussian)


def perturbation(snapshot: Snapshot, cell: int) -> Array:
    """g_K, which is zero in a fluid cell."""
    kinetic = snapshot["h"] > 0
    if not kinetic[cell]:
        return np.zeros_like(snapshot["v"])
    return np.asarray(snapshot["g_F"][np.count_nonzero(kinetic[:cell])])


def whole_f(snapshot: Snapshot, cell: int) -> Array:
    """F = E + g, with the g that the snapshot's stress and heat flux are from: g_K / h with
    -fluid navier_stokes, and otherwise g_K."""
    g, h = perturbation(snapshot, cell), snapshot["h"][cell]
    if snapshot.options.get("fluid") == "navier_stokes" and h > 0:
        g = g / h
    return maxwellian(snapshot, cell, snapshot["v"]) + g


def distribution(runs: Sequence[Run], x: float, frames: Sequence[Frame]) -> Figure:
    figure, grid = style.new_figure(len(frames), 2, 5, 3)
    for (whole, excess), frame in zip(grid, frames):
        for index, snapshot in frame.snapshots.items():
            if "g_F" not in snapshot.units:
                raise PlotError(f"{snapshot.path} holds no g_K; run with -output_distribution")
            cell, v = snapshot.cell_at(x), snapshot["v"]
            label = frame.label(runs, index)
            fine = np.linspace(v[0], v[-1], 400)
            whole.plot(fine, maxwellian(snapshot, cell, fine), label=f"{label}: Maxwellian",
                       color=style.line(index)["color"], alpha=0.35)
            whole.plot(v, whole_f(snapshot, cell), marker=".", **style.line(index),
                       label=f"{label}: F, with h = {snapshot['h'][cell]:.2g}")
            excess.plot(v, perturbation(snapshot, cell), marker=".", **style.line(index))
        whole.legend(fontsize="small")
        for axes, name in (whole, "F"), (excess, "$g_K$"):
            axes.set(xlabel="molecular velocity [m/s]", ylabel=f"{name} [kg s/m⁴]")
            axes.set_title(f"x = {x:g} m, {frame.caption(runs)}", loc="right", fontsize="medium")
    return figure
