"""mmpar-plot, and the scripts that draw."""
import csv
from pathlib import Path

import numpy as np
import pytest
from matplotlib import image
from PIL import Image

from harness import assert_same_bits, execute, solve, succeed
from runs import ROOT, program

PLOT = program("mmpar-plot")


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    directory = tmp_path_factory.mktemp("runs")
    return [solve("sod2", output=directory / "hybrid", output_distribution=True, ranks=3),
            solve("sod2", output=directory / "_$fluid", model="fluid")]


def share_of_colour(path, colour):
    return np.mean(abs(image.imread(path)[..., :3] - np.array(colour) / 255).max(axis=2) < 0.03)


def test_profiles_overlay_runs_with_units_and_shaded_zones(runs):
    for name in "a.png", "a.svg", "a.pdf":
        succeed([PLOT, *(run.directory for run in runs), "-o", name])
    assert 0.1 < share_of_colour("a.png", (250, 234, 199)) < 0.4
    assert share_of_colour("a.png", (0, 114, 178)) > 1e-3
    text = Path("a.svg").read_text()
    assert all(words in text for words in ("density [kg/m³]", "t = 0.018 s", "hybrid", "fluid"))
    assert "10^{\u22126}" in text  # the axis suits the density
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("options", [{}, dict(output_interval=0.001)])
def test_the_map_shows_zones_and_cuts(options):
    solve("sod2", ranks=3, **options)
    succeed([PLOT, "out", "--kind", "map", "-o", "map.png"])
    assert 0.1 < share_of_colour("map.png", (230, 159, 0)) < 0.35
    assert share_of_colour("map.png", (0, 114, 178)) > 3e-4


def test_distribution_and_animation(runs):
    succeed([PLOT, runs[0].directory, "--kind", "distribution", "--x", "10", "-o", "f.svg"])
    assert "F, with h = 1" in Path("f.svg").read_text()
    succeed([PLOT, runs[0].directory, "--fields", "density", "-o", "a.gif"])
    assert Image.open("a.gif").n_frames == 5


def test_csv_keeps_every_bit_and_can_start_a_run(runs):
    succeed([PLOT, runs[0].directory, "--times", "0.024", "-o", "a.csv"])
    rows = list(csv.DictReader(Path("a.csv").open()))
    table = {name: np.array([float(row[name]) for row in rows]) for name in ("x", "heat_flux")}
    assert_same_bits(table, {name: runs[0].last[name] for name in table})
    again = solve(None, initial_file="a.csv", mesh_range=(-20, 20), mesh_cells=300, time_final=0)
    assert np.array_equal(again.last["density"], runs[0].last["density"])


@pytest.mark.parametrize("arguments, message", [
    ("-o a.doc", "-o must end in one of"), ("--fields rho -o a.png", "has no field 'rho'"),
    ("--times 7 -o a.png", "no snapshot at t = 7 s"), ("missing -o a.png", "holds no snapshots"),
    ("--kind distribution --x 0 -o a.png", "run with -output_distribution")])
def test_wrong_requests_get_a_message(runs, arguments, message):
    done = execute([PLOT, runs[1].directory, *arguments.split()])
    assert done.returncode == 2 and message in done.stderr and "Traceback" not in done.stderr


def test_local_script_runs_and_draws():
    text = succeed([ROOT / "jobs/local.sh", ROOT / "cases/sod1.opts", "-output", "my run"])
    assert "Finished at t = 0.024 s" in text
    assert Path("my run/profiles.png").exists() and Path("my run/zones.png").exists()


def test_the_papers_twelve_figures():
    succeed([ROOT / "jobs/paper_figures.sh", "paper", "-mesh_cells", "60"])
    assert len(list(Path("paper").glob("figure_*.png"))) == 12
