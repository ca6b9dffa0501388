"""What -steady writes, on any ranks and through the library, and what reads it."""
import json
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import assert_same_bits, command, error_of, solve, succeed
from runs import ROOT, Result, launcher, program, words
from steady import gap

sys.path.insert(0, str(ROOT / "src/plot"))

from mmpar_plot.command import default_fields  # noqa: E402
from mmpar_plot.distribution import distribution, maxwellian, perturbation  # noqa: E402
from mmpar_plot.frames import picture_frames  # noqa: E402
from mmpar_plot.run import PlotError, Run  # noqa: E402
from mmpar_plot.spacetime import spacetime  # noqa: E402

CASE = gap(30, collision="shakhov", mesh_cells=50, left_temperature=3, right_wall_velocity=2,
           output_distribution=True, steady=True)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return solve(None, output=tmp_path_factory.mktemp("steady"), **CASE)


def test_three_ranks_give_the_same_bits(result):
    other = solve(None, ranks=3, **CASE)
    assert_same_bits(result.last, other.last)
    for key in "iterations", "residual", "walls", "tangential_mass_flow", "tangential_heat_flow":
        assert other.summary[key] == result.summary[key]


def test_petsc_may_monitor_the_solver_and_choose_another(result):
    options = "-snes_type newtonls -snes_monitor -ksp_monitor -snes_converged_reason"
    lines = succeed(command(None, *options.split(), ranks=2, **CASE)).splitlines()
    monitored = [line for line in lines if "SNES Function norm" in line or "KSP Residual" in line]
    assert any("KSP" in line for line in monitored) and any("CONVERGED" in line for line in lines)
    assert len(set(monitored)) == len(monitored)
    assert Result.read(Path("out")).summary["walls"]["left"] == pytest.approx(
        result.summary["walls"]["left"], rel=1e-6)


def test_a_solver_that_is_meant_for_another_program_is_refused():
    message = error_of(command(None, **CASE), 2,
                       env={**os.environ, "PETSC_OPTIONS": "-snes_type fas"})
    assert "-snes_type fas (PETSC_OPTIONS or .petscrc): must be one of anderson|" in message
    assert not Path("out").exists()


def test_all_ranks_give_up_together_and_leave_no_snapshot():
    message = error_of(command(None, ranks=2, snes_max_it=2, **CASE), 3)
    summary = json.loads(Path("out/summary.json").read_text())
    assert "no steady state was found" in message and "raise -snes_max_it" in message
    assert summary["error"] in message
    assert (summary["status"], summary["steady"]) == ("failed", False)
    assert not list(Path("out").glob("*.h5"))


def test_the_index_and_the_plots_know_the_uneven_cells(result):
    x, width = result.last["x"], result.last["cell_width"]
    assert width.max() > 10 * width.min()
    grid = ElementTree.parse(result.directory / "run.xdmf")
    assert grid.find(".//Topology").get("Dimensions") == "2 2 51"
    listed = np.array(grid.find(".//Geometry/DataItem").text.split(), float)
    run = Run.open(result.directory)
    for faces in listed, run.snapshots[0].faces():
        assert faces[[0, -1]].tolist() == [0, 1]
        assert np.diff(faces) == pytest.approx(width) and faces[1:] - width / 2 == pytest.approx(x)
    assert run.snapshots[0].cell_at(x[5] + 0.49 * width[5]) == 5
    assert run.snapshots[0].cell_at(x[5] - 0.49 * width[5]) == 5
    figure = distribution([run], 0, picture_frames([run], 1))
    assert figure.axes[0].get_title("right") == "x = 0 m, steady state"
    with pytest.raises(PlotError, match="was solved with -steady"):
        spacetime([run])


def test_the_default_plot_has_the_flow_along_the_walls_only_with_a_force(result):
    driven = solve(None, **CASE, tangential_acceleration=0.1)
    usual = ["density", "velocity", "temperature"]
    assert default_fields([Run.open(driven.directory)]) == [*usual, "tangential_velocity"]
    assert default_fields([Run.open(result.directory)]) == usual


def test_the_saved_distribution_has_the_cells_moments(result):
    snapshot, last = Run.open(result.directory).snapshots[0], result.last
    v, weight = last["v"], last["v_weight"]
    f = maxwellian(snapshot, 0, v) + perturbation(snapshot, 0)
    assert weight @ f == pytest.approx(last["density"][0], rel=1e-5)
    assert weight @ (v * v * f) == pytest.approx(last["pressure"][0] + last["stress"][0], rel=1e-5)


def test_the_library_solves_when_a_field_is_read():
    library = program("../lib").resolve()
    succeed(["mpicc", ROOT / "tests/library/steady_host.c", f"-I{ROOT}/include", f"-L{library}",
             f"-Wl,-rpath,{library}", "-lmmpar", "-o", "host"])
    options = {name: value for name, value in CASE.items() if not name.startswith("initial")}
    text = succeed([*launcher(1), "./host", *words(options), "-output", "out"])
    assert "mmpar_advance: -steady has no time" in text
    density = Result.read(Path("out")).last["density"]
    assert f"mass 2.0000000000, first density {density[0]:.17g}\n" in text
