"""The command line of mmpar-plot."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path

from .distribution import distribution
from .export import save_csv
from .profiles import MOST_FRAMES, profiles, save_animation
from .run import PlotError, Run
from .spacetime import spacetime

STILLS, MOVIES = (".png", ".svg", ".pdf"), (".gif", ".mp4")


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def numbers(text: str) -> list[float]:
    return [float(word) for word in words(text)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="mmpar-plot", description="Draws mmpar's runs.")
    parser.add_argument("runs", nargs="+", type=Path, metavar="RUN",
                        help="an output directory or one snapshot; several are overlaid")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE",
                        help=".png, .svg or .pdf; .gif or .mp4 for an animation; .csv for a table")
    parser.add_argument("--kind", choices=["profiles", "map", "distribution"], default="profiles",
                        help="profiles along x (default), h over space and time, or f at --x")
    parser.add_argument("--fields", type=words, metavar="A,B",
                        help="datasets to show (default: density,velocity,temperature)")
    parser.add_argument("--times", type=numbers, metavar="T,T",
                        help="times of snapshots, in s (default: up to four for profiles)")
    parser.add_argument("--x", type=float, help="the point of --kind distribution, in m")
    parser.add_argument("--labels", type=words, metavar="A,B",
                        help="names of the runs (default: their directories)")
    arguments = parser.parse_args()
    suffix = arguments.output.suffix.lower()
    allowed = STILLS + (MOVIES + (".csv",) if arguments.kind == "profiles" else ())
    if suffix not in allowed:
        parser.error(f"-o must end in one of {', '.join(allowed)}")
    if (arguments.kind == "distribution") != (arguments.x is not None):
        parser.error("--kind distribution and --x go together")
    if arguments.labels and len(arguments.labels) != len(arguments.runs):
        parser.error("--labels needs one name for each run")
    return arguments


def draw(arguments: argparse.Namespace) -> None:
    runs = [Run.open(path) for path in arguments.runs]
    for run, label in zip(runs, arguments.labels or []):
        run.label = label
    first, output, times = runs[0], arguments.output, arguments.times
    fields = arguments.fields or ["density", "velocity", "temperature"]
    every_time = [snapshot.time for snapshot in first.snapshots]
    if output.suffix.lower() == ".csv":
        save_csv(runs, arguments.fields or first.snapshots[0].fields, times or every_time, output)
    elif output.suffix.lower() in MOVIES:
        frames = every_time if len(every_time) <= MOST_FRAMES else first.times(MOST_FRAMES)
        save_animation(runs, fields, times or frames, output)
    elif arguments.kind == "map":
        spacetime(runs).savefig(output, dpi=130)
    elif arguments.kind == "distribution":
        distribution(runs, arguments.x, times or first.times(1)).savefig(output, dpi=130)
    else:
        profiles(runs, fields, times or first.times(4)).savefig(output, dpi=110)


def main() -> int:
    try:
        draw(parse_arguments())
    except (PlotError, OSError) as error:
        print(f"mmpar-plot: error: {error}", file=sys.stderr)
        return 2
    return 0
