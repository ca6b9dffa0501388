"""mmpar.run: its results, files, warnings and errors, and the plots."""
import json
import os
import signal
import threading
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness import assert_same_bits, files_below, probe_rows, snapshots, solve
from python_package import BOX, REST, case_file

import mmpar

pytestmark = pytest.mark.filterwarnings("error::mmpar.MmparWarning")
SOD = case_file("sod1")
ENDLESS = dict(BOX, initial=REST, model="kinetic", time_final=1e9)


def values_of(fields):
    return {name: np.asarray(data) for name, data in fields.variables.items()}


def assert_holds_file(fields, path):
    with h5py.File(path, "r") as file:
        assert fields.time == file.attrs["time"]
        for name, data in file.items():
            if name != "kinetic_x":
                ours = fields[name][fields.h > 0] if name.startswith("g_") else fields[name]
                assert np.array_equal(ours, data), name
                assert ours.units == data.attrs["units"]


@pytest.mark.parametrize("name, options", [("sod1", dict(output_times=(0.01, 0.02))),
                                           ("poiseuille", {})])
def test_a_run_gives_what_the_program_writes_but_is_silent_and_writes_nothing(name, options, capfd):
    options = dict(options, mesh_cells=60, output_distribution=True)
    result = mmpar.run(case_file(name), **options)
    assert capfd.readouterr() == ("", "") and not files_below(".")
    written = solve(name, **options)  # which also shows that a child can still start MPI
    assert result.fields.density.dims == ("time", "x")
    assert result.fields.sizes["time"] == len(snapshots("out"))
    for index, path in enumerate(snapshots("out")):
        assert_holds_file(result.fields.isel(time=index), path)
    assert result.summary.keys() == written.summary.keys() - {"checkpoint_id"}
    for key in "status", "options", "steps", "drift", "walls", "tangential_mass_flow":
        assert result.summary.get(key) == written.summary.get(key)


def test_files_and_probes_if_asked():
    options = dict(mesh_cells=60, output_probes=np.array([-1, 2.5]))
    result = mmpar.run(SOD, output=Path("-my out"), **options)
    assert result.summary == json.loads(Path("-my out/summary.json").read_text())
    assert_holds_file(result.fields.isel(time=-1), snapshots(result.directory)[-1])
    rows, probe = probe_rows("-my out", 2.5), mmpar.run(SOD, **options).probes.sel(x=2.5)
    for name in "time", "density", "heat_flux":
        assert np.array_equal(rows[name], probe[name])


def test_a_run_resumes_and_one_that_is_over_still_has_its_last_state():
    whole = values_of(mmpar.run(SOD, mesh_cells=60).fields.isel(time=-1))
    mmpar.run(SOD, mesh_cells=60, output="out", time_max_steps=5)
    resumed = mmpar.run(SOD, mesh_cells=60, restart="out/checkpoint.h5")
    assert resumed.fields.step[0] == 5
    assert_same_bits(values_of(resumed.fields.isel(time=-1)), whole)
    for _ in range(2):
        again = mmpar.run(SOD, mesh_cells=60, output="out", restart="auto")
        assert_same_bits(values_of(again.fields.isel(time=-1)), whole)


@pytest.mark.parametrize("options, message", [
    (dict(mesh_cels=10), "mesh_cells"),
    (dict(mesh_cells=10.5), "-mesh_cells"),
    (dict(time_final=float("nan")), "-time_final"),
    (dict(mesh_range=[[0, 1]]), "mesh_range must have one value, or a flat list"),
    (dict(time_cfl=1j), "time_cfl must be a number"),
    (dict(model="-steady"), "-model"),
    (dict(output=""), "output must be neither empty"),
    ({"-model": "fluid"}, "without the dash"),
    (dict(options_file="absent.opts"), "absent.opts"),
    (dict(dry_run=True), "-dry_run.*needs the mmpar program"),
    (dict(help=True), "-help.*needs the mmpar program"),
    (dict(checkpoint_steps=5), "-checkpoint_steps.*needs -output"),
    (dict(restart="auto"), "-restart.*needs -output"),
    (dict(log_view=True), "-log_view is PETSc's"),
    (dict(comm=0), "comm must be an intracommunicator"),
])
def test_bad_input_is_a_value_error(options, message):
    with pytest.raises(ValueError, match=message):
        mmpar.run(SOD, **options)
    assert not files_below(".")


def test_warnings_are_pythons_and_point_at_the_caller(capfd):
    with pytest.warns(mmpar.MmparWarning, match="not steady yet") as caught:
        result = mmpar.run(case_file("couette"), time_max_steps=40)
    assert [str(warning.message) for warning in caught] == result.summary["warnings"]
    assert caught[0].filename == __file__ and capfd.readouterr() == ("", "")


def test_a_failure_is_an_exception_with_the_summary():
    with pytest.raises(mmpar.RunError, match="steady_max_iterations") as caught:
        mmpar.run(case_file("standing_shock"), steady_max_iterations=2)
    assert caught.value.result.summary["status"] == "failed" and not files_below(".")


def test_walltime_stops_with_the_state_so_far():
    with pytest.raises(mmpar.Stopped, match="stopped at step") as caught:
        mmpar.run(**ENDLESS, walltime=0.05)
    result = caught.value.result
    assert result.fields.step[-1] == result.summary["steps"] > 0


def interrupt(call):
    """Each call would take far longer than the limit."""
    timer, start = threading.Timer(0.15, os.kill, (os.getpid(), signal.SIGINT)), time.monotonic()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell may ignore it
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - start < 20


def test_ctrl_c_ends_a_run_and_leaves_a_simulation_usable():
    interrupt(lambda: mmpar.run(**ENDLESS, walltime=60))
    simulation = mmpar.Simulation(**ENDLESS, walltime=60)
    interrupt(lambda: simulation.advance(1e9))
    steps = simulation.fields().step
    simulation.step(100)
    assert simulation.fields().step == steps + 100 > 100


def test_plots_take_results_and_directories():
    options = dict(mesh_cells=60, output_distribution=True)
    result = mmpar.run(SOD, **options)
    mmpar.run(SOD, output="out", **options)
    figure = mmpar.plot.profiles(result, "out", fields=["pressure"], times=["last"])
    assert figure.axes[0].get_ylabel() == "pressure [Pa]" and len(figure.axes[0].lines) == 2
    for line in figure.axes[0].lines:
        assert np.array_equal(line.get_ydata(), result.fields.pressure[-1])
    ours, theirs = mmpar.plot.distribution(result, "out", x=1).axes[1].lines
    assert np.array_equal(ours.get_ydata(), theirs.get_ydata()) and any(ours.get_ydata())
    assert mmpar.plot.spacetime(result).axes[0].get_ylabel() == "time [s]"
    mmpar.plot.animation(result, path="film.gif", fields=["h"], times=[0])
    assert Path("film.gif").stat().st_size > 0
    with pytest.raises(ValueError, match="has no field 'colour'"):
        mmpar.plot.profiles(result, fields=["colour"], times=[0])
    with pytest.warns(mmpar.MmparWarning, match="share no time"):
        mmpar.plot.profiles(result, mmpar.run(SOD, time_max_steps=1), fields=["h"])


@pytest.mark.parametrize("fluid", ["navier_stokes", "euler"])
def test_the_plot_of_f_has_the_stress_of_a_buffer_cell(fluid):
    result = mmpar.run(SOD, fluid=fluid, output_distribution=True)
    last = result.fields.isel(time=-1)
    in_buffer = (last.h > 0) & (last.h < 0.7)
    cell = last.isel(x=int(np.argmax((abs(last.stress) * in_buffer).values)))
    f = mmpar.plot.distribution(result, x=float(cell.x)).axes[0].lines[1]
    v, theta = f.get_xdata(), float(cell.pressure / cell.density)
    c = v - float(cell.velocity)
    g = f.get_ydata() - float(cell.density) * np.exp(-c**2 / 2 / theta) / np.sqrt(2 * np.pi * theta)
    assert 0 < cell.h < 0.7
    assert (c**2 * g) @ cell.v_weight.values == pytest.approx(float(cell.stress), rel=1e-6, abs=0)


def test_a_tolerance_chooses_the_mesh_for_a_function():
    def wave(x):
        return dict(density=1 + 0.2 * np.sin(2 * np.pi * x), temperature=1)

    coarse, fine = (mmpar.run(**BOX, initial=wave, time_final=0.3, tolerance=tolerance)
                    for tolerance in (1e-2, 1e-4))
    assert fine.summary["error_estimate"] < 1e-4 and fine.fields.x.size > coarse.fields.x.size
    assert fine.fields.density_error.units == "kg/m^3" and files_below(".") == {}
    with pytest.raises(ValueError, match="give a function"):
        mmpar.run(**BOX, initial=dict(density=np.ones(16), temperature=1), time_final=0.3,
                  tolerance=1e-3)
