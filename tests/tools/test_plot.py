"""mmpar-plot, and the scripts that draw."""
import csv
import re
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
    return [solve("sod2", output=directory / "hybrid", fluid="euler", output_distribution=True,
                  ranks=3),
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
    solve("sod2", ranks=3, fluid="euler", **options)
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


def test_local_script_draws_a_steady_flow():
    done = execute([ROOT / "jobs/local.sh", ROOT / "cases/poiseuille.opts", "-output", "out"])
    assert done.returncode == 0 and "mmpar-plot: error" not in done.stderr
    assert Path("out/profiles.png").exists()


def test_local_script_draws_the_run_that_replaces_another():
    text = succeed([ROOT / "jobs/local.sh", ROOT / "cases/sod1.opts", "-tolerance", "1e-2"])
    assert text.count("  output      sod1") > 1 and Path("sod1/profiles.png").exists()


def test_the_papers_twelve_figures():
    succeed([ROOT / "jobs/paper_figures.sh", "paper", "-mesh_cells", "60"])
    assert len(list(Path("paper").glob("figure_*.png"))) == 12


@pytest.fixture(scope="module")
def steady(tmp_path_factory):
    """Two runs that end at different times, in directories of the same name."""
    return [solve("fourier", output=tmp_path_factory.mktemp("steady") / "out", mesh_cells=16,
                  initial_density=density, steady_tolerance=1e-3, output_distribution=True)
            for density in (1e-4, 3e-4)]


def plot(*arguments):
    """Returns the warnings."""
    done = execute([PLOT, *arguments])
    assert done.returncode == 0, done.stderr
    return [line for line in done.stderr.splitlines() if line.startswith("mmpar-plot: warning: ")]


@pytest.mark.parametrize("arguments, warning", [
    ("--kind distribution --x 10 --fields g_G", "--fields has no effect with --kind distribution"),
    ("--kind map --fields density", "--fields has no effect with --kind map"),
    ("--kind map --times last", "--times has no effect with --kind map")])
def test_an_option_without_effect_is_named(runs, arguments, warning):
    [printed] = plot(runs[0].directory, *arguments.split(), "-o", "a.png")
    assert printed.endswith(warning) and Path("a.png").exists()


def curves_of_colour(path, colour):
    """The lines of an SVG picture that lie in axes, not those of its legend."""
    return len(re.findall(rf'<path d="M[^"]*L[^"]*" clip-path[^>]*stroke: {colour}',
                          Path(path).read_text()))


@pytest.mark.parametrize("kind", [[], ["--kind", "distribution", "--x", "5e-4"]])
def test_steady_runs_are_compared_by_their_last_states(steady, kind):
    assert steady[0].summary["time"] != pytest.approx(steady[1].summary["time"], rel=0.01)
    assert plot(*(run.directory for run in steady), *kind, "-o", "a.svg") == []
    text = Path("a.svg").read_text()
    assert "last states" in text
    assert all(f"{run.directory}, t = {run.summary['time']:.4g} s" in text for run in steady)
    assert [curves_of_colour("a.svg", colour) for colour in ("#0072b2", "#000000")] == [3, 3]


def test_an_animation_of_steady_runs_ends_with_both(steady):
    assert plot(*(run.directory for run in steady), "-o", "a.gif") == []
    assert Image.open("a.gif").n_frames == 2


@pytest.mark.parametrize("times, snapshots", [([], 2), (["--times", "last"], 1)])
def test_a_table_has_the_last_state_of_every_run(steady, times, snapshots):
    assert plot(*(run.directory for run in steady), *times, "-o", "a.csv") == []
    rows = list(csv.DictReader(Path("a.csv").open()))
    for run in steady:
        ours = [float(row["temperature"]) for row in rows if row["run"] == str(run.directory)]
        assert len(ours) == 16 * snapshots and ours[-16:] == run.last["temperature"].tolist()


@pytest.mark.parametrize("name, times", [("a.svg", []), ("a.gif", []),
                                         ("a.csv", ["--times", "0.012,0.018,0.024"])])
def test_a_run_that_lacks_some_times_is_named(runs, name, times):
    solve("sod2", output="short", time_final=0.012)
    [warning] = plot(runs[0].directory, "short", *times, "-o", name)
    assert "short is left out at t = 0.018, 0.024 s" in warning
    if name == "a.svg":
        assert "t = 0.024 s, without short" in Path(name).read_text()
        assert curves_of_colour(name, "#000000") == 2 * 3


def test_times_are_picked_so_that_every_run_shows():
    solve("sod2", output="often", output_interval=0.001, mesh_cells=40)
    solve("sod2", output="once", time_final=0.002, mesh_cells=40)
    assert plot("often", "once", "-o", "a.svg") == []
    assert "t = 0.002 s" in Path("a.svg").read_text() and curves_of_colour("a.svg", "#000000") == 3


def test_runs_without_a_common_time_are_compared_by_their_last_states(runs):
    solve("sod2", output="other", time_final=0.001)
    [warning] = plot(runs[0].directory, "other", "-o", "a.svg")
    assert "share no time after their start" in warning
    assert "other, t = 0.001 s" in Path("a.svg").read_text()
    assert curves_of_colour("a.svg", "#000000") == 3
