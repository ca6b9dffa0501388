#!/usr/bin/env python3
"""The time that mmpar.run adds to solving a case: the whole call less the summary's loop_seconds.

    PYTHONPATH=build/python /usr/bin/python3 jobs/python_overhead.py
"""
from __future__ import annotations

import statistics
import time
from pathlib import Path
from typing import Any

import mmpar

CASES = Path(__file__).resolve().parent.parent / "cases"
CALLS = 200
RUNS: list[tuple[str, dict[str, Any]]] = [
    ("sod1", {}), ("sod1", {"mesh_cells": 600}), ("poiseuille", {}), ("standing_shock", {})]


def milliseconds(name: str, options: dict[str, Any]) -> tuple[float, float]:
    """Those of solving, and those beyond."""
    start = time.perf_counter()
    solving = mmpar.run(CASES / f"{name}.opts", **options).summary["loop_seconds"]
    return 1e3 * solving, 1e3 * (time.perf_counter() - start - solving)


def main() -> None:
    print(f"The first call, which starts MPI and PETSc, adds {milliseconds(*RUNS[0])[1]:.0f} ms.")
    print(f"Medians of {CALLS} calls:\n\n| Case | Solving, ms | Added, ms |\n| --- | --- | --- |")
    for name, options in RUNS:
        solving, added = map(statistics.median,
                             zip(*(milliseconds(name, options) for _ in range(CALLS))))
        label = ", ".join([name, *(f"{key}={value}" for key, value in options.items())])
        print(f"| {label} | {solving:.1f} | {added:.1f} |")


if __name__ == "__main__":
    main()
