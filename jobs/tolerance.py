#!/usr/bin/env python3
"""How true the estimates of -tolerance are, and what they cost. Prints a Markdown table.

The cost is the time of all runs over that of the cheapest single run which meets the tolerance."""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from typing import Sequence

from runs import Result, case, error, reference, run, table

# Down to where each reference is good enough.
TOLERANCES = {**dict.fromkeys(("sod1", "sod2", "shock1", "shock2"), (1e-2, 1e-3, 1e-4)),
              "blast1": (1e-2,), "blast2": (1e-2, 1e-3)}


def cheapest(name: str, tolerance: float, most: int, scratch: Path) -> Result:
    """In steps of ten cells, which keep the initial jumps on faces."""
    def on_mesh(tens: int) -> Result:
        with tempfile.TemporaryDirectory(dir=scratch) as directory:
            return run(Path(directory), case(name), mesh_cells=10 * tens)

    low, high = 1, most // 10 + 1
    while high - low > max(1, low // 20):
        middle = (low + high) // 2
        meets = error(on_mesh(middle).last, reference(name)) <= tolerance
        low, high = (low, middle) if meets else (middle, high)
    return on_mesh(high)


def row(name: str, tolerance: float, scratch: Path) -> Sequence[object]:
    result = run(scratch / f"{name}{tolerance}", case(name), tolerance=tolerance)
    summary = result.summary
    least = cheapest(name, tolerance, summary["cells"], scratch)
    return [name, f"{tolerance:.0e}", f"{summary['error_estimate']:.1e}",
            f"{error(result.last, reference(name)):.1e}", summary["cells"], least.summary["cells"],
            f"{summary['sequence_seconds']:.2g}",
            f"{summary['sequence_seconds'] / least.seconds:.1f}"]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row(name, tolerance, Path(scratch))
                for name, tolerances in TOLERANCES.items() for tolerance in tolerances]
    print(table(["Case", "Tolerance", "Estimate", "True error", "Cells", "Fewest cells", "Seconds",
                 "Cost"], rows))


if __name__ == "__main__":
    main()
