"""Fields as a CSV table, with all their digits."""
from __future__ import annotations

import csv
from pathlib import Path
from typing import Sequence

from .frames import Frame
from .run import Run


def save_csv(runs: Sequence[Run], fields: Sequence[str], frames: Sequence[Frame],
             path: Path) -> None:
    names = ["x", *(field for field in fields if field != "x")]
    rows = [[runs[index].label, snapshot.time, *values]
            for frame in frames for index, snapshot in frame.snapshots.items()
            for values in zip(*(snapshot[name].tolist() for name in names))]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["run", "time", *names], *rows])
