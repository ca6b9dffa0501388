"""Colours and lines that all pictures share."""
from __future__ import annotations

from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

KINETIC = "#E69F00"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#000000", "#D55E00", "#009E73", "#CC79A7", "#56B4E9"]
DASHES = ["-", "--", ":", "-."]


def line(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)],
            "linewidth": 1.4}


def plain(text: str) -> str:
    """Users' text, safe from being read as a formula or as the mark of a hidden label."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def new_figure(rows: int, columns: int, width: float, height: float,
               **sharing: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(width * columns, height * rows + 0.6), constrained_layout=True)
    FigureCanvasAgg(figure)  # Matplotlib 3.3 cannot animate a figure without one
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)
