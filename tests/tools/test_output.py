"""The output directory, and other programs' view of it."""
import json
import os
import pty
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import xarray

from harness import command, execute, snapshots, solve, succeed, times
from runs import averaged, reference

FIELDS = set("x density velocity temperature pressure stress heat_flux h knudsen breakdown rank"
             .split())


@pytest.mark.parametrize("options, expected", [
    (dict(output_times=0, output_interval=0.1, time_final=0.3), [0, 0.1, 0.2, 0.3]),
    (dict(output_times=(0.01, 0.0100001)), [0, 0.01, 0.0100001, 0.024]),
    (dict(output_times=(0.02, 0.01, 0.02, 0, 0.024)), [0, 0.01, 0.02, 0.024]),
    (dict(time_final=0.015), [0, 0.006, 0.012, 0.015]),
    (dict(output_interval=0.009), [0, 0.006, 0.009, 0.012, 0.018, 0.024]),
    (dict(time_final=0), [0])])
def test_output_times_are_hit_exactly_and_once(options, expected):
    solve("sod1", mesh_cells=40, **options)
    assert times("out") == expected
    listed = ElementTree.parse("out/run.xdmf").iter("Time")
    assert [float(element.get("Value")) for element in listed] == expected


def test_snapshots_open_in_h5py_and_xarray():
    solve("sod1", ranks=3, output_distribution=True, initial_tangential_velocity=(0, 50))
    fields = FIELDS | {"tangential_velocity", "shear_stress"}
    with h5py.File("out/snapshot_0004.h5") as file:
        assert (file.attrs["format_version"], file.attrs["time"]) == (1, 0.024)
        assert file.attrs["step"] > 0 and "-mesh_cells 300\n" in file.attrs["options"]
        assert all(file[name].dims[0][0] == file["x"] for name in fields - {"x"})
        assert all(isinstance(data.attrs["units"], str) for data in file.values())
    with xarray.open_dataset("out/snapshot_0004.h5", engine="h5netcdf") as data:
        assert {name for name in data.variables if data[name].dims == ("x",)} == fields
        assert data.density.sel(x=-19, method="nearest") == 2e-5
        assert data.density.units == "kg/m^3"
        kinetic = data.sel(x=data.kinetic_x)
        stress = ((data.v - kinetic.velocity)**2 * data.g_F * data.v_weight).sum("v")
        assert stress.values == pytest.approx((kinetic.h * kinetic.stress).values, abs=1e-14)


def test_stress_and_heat_flux_are_those_of_the_reference():
    last = solve("sod2", mesh_cells=600).last
    assert set(last) == FIELDS
    for name in "stress", "heat_flux":
        true = averaged(reference("sod2")[name], 600)
        assert abs(last[name] - true).sum() < 0.02 * abs(true).sum()
    assert last["pressure"] == pytest.approx(208.24 * last["density"] * last["temperature"])


PARAVIEW = """
import json, sys
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
found = []
for reader in simple.XDMFReader(FileNames=[sys.argv[1]]), simple.Xdmf3ReaderT(FileName=sys.argv[1]):
    reader.UpdatePipeline(reader.TimestepValues[-1])
    data = servermanager.Fetch(reader)
    data = data.GetBlock(0) if data.IsA("vtkMultiBlockDataSet") else data
    found.append([list(reader.TimestepValues), data.GetBounds()[:2],
                  vtk_to_numpy(data.GetCellData().GetArray("density")).tolist()])
print(json.dumps(found))
"""


def test_paraview_opens_the_series_after_a_move():
    if execute(["/usr/bin/python3", "-c", "import paraview"]).returncode != 0:
        pytest.skip("python3-paraview is not installed")
    last = solve("sod1", ranks=2).last
    shutil.move("out", "moved away")
    text = succeed(["/usr/bin/python3", "-c", PARAVIEW, Path("moved away/run.xdmf").resolve()])
    for series, bounds, density in json.loads(text.splitlines()[-1]):
        assert series == pytest.approx([0, 0.006, 0.012, 0.018, 0.024])
        assert bounds == pytest.approx([-20, 20])
        assert np.array_equal(density, last["density"])


def test_a_new_run_moves_only_mmpars_files_away():
    solve("shock1", mesh_cells=40)
    earlier = {path.name for path in Path("out").iterdir()}
    for name in "notes.txt", "snapshot_best.h5", "snapshot_0001.h5.bak":
        Path("out", name).write_text("mine")
    solve("sod1", mesh_cells=40, output_times=0)
    solve("sod1", mesh_cells=40, output_times=0)
    assert {path.name for path in Path("out/previous.1").iterdir()} == earlier
    assert len(snapshots("out/previous.2")) == 2 and Path("out/snapshot_best.h5").exists()
    assert Path("out/notes.txt").exists() and Path("out/snapshot_0001.h5.bak").exists()


def test_users_text_stays_text():
    name = 'a"b\\c <&> %s%n $(touch x) é'
    Path(name + ".csv").write_text("x rho u T\n0 1 0 300\n1 1 0 300")
    result = solve(None, initial_file=name + ".csv", mesh_range=(0, 1), mesh_cells=8,
                   time_max_steps=1, output=name, ranks=2)
    assert f"-initial_file '{name}.csv'\n" in result.summary["options"]
    assert len(list(ElementTree.parse(Path(name, "run.xdmf")).iter("Time"))) == 2


def test_a_log_gets_a_header_plain_lines_and_a_summary():
    text = execute(command("couette", initial_density=1, walltime=2, ranks=2)).stdout
    assert text.startswith("mmpar ") and "40 half-range Gauss nodes" in text
    assert "\r" not in text and "\033" not in text and len(text.splitlines()) < 30
    assert re.search(r"(?m)^  files +out: \d+ snapshots?, run.xdmf", text)


def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    launched = subprocess.Popen(command("couette", initial_density=1), stdout=theirs)
    text = b""
    try:
        while b"balance" not in text:
            text += os.read(ours, 4096)
    finally:
        launched.kill()
        launched.wait()
    assert re.search(rb"\r\[[# ]{20}\] +\d+%, .* left, kinetic \d+%, balance 1.00", text)
