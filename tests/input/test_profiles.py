"""-initial_file."""
from pathlib import Path

import numpy as np
import pytest

from harness import assert_same_bits, command, refusal, solve, succeed
from runs import Result, averaged

MESH = dict(mesh_range=(0, 1), mesh_cells=8, time_max_steps=0)
CLEAN = "x,density,velocity,temperature\n0,1.5e-4,-10,300.5\n0.5,2e-4,0,280\n1,1e-4,20,250\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def first_state(content, **options):
    Path("table.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return solve(None, initial_file="table.csv", **{**MESH, **options}).last


def test_a_table_is_interpolated_onto_the_mesh():
    state = first_state(CLEAN, ranks=2)
    for name, values in [("density", [1.5e-4, 2e-4, 1e-4]), ("velocity", [-10, 0, 20]),
                         ("temperature", [300.5, 280, 250])]:
        assert state[name] == pytest.approx(np.interp(state["x"], [0, 0.5, 1], values), rel=1e-14)


def test_a_repeated_x_makes_a_jump():
    state = first_state("x rho u T\n0 2 0 300\n0.5 2 0 300\n0.5 1 0 300\n1 1 0 300")
    assert list(state["density"]) == [2] * 4 + [1] * 4


@pytest.mark.parametrize("content", [
    GERMAN, GERMAN.replace(";", "\t").encode("utf-16"), CLEAN.replace(",", "\t"),
    "# " + CLEAN.replace(",", "   "), CLEAN.replace(",", ", ").replace("\n", "\r\n"),
    ("Température initiale;;;\n;;;\n" + GERMAN + ";;;\n").encode("cp1252"),
    "\ufeffA title, with commas\n\n# comment\n" + CLEAN.replace("\n0.5", "\n\n# half\n0.5"),
    '"T [K]","note","x (m)","u [m/s]","Rho [kg/m^3]"\n"300,5","a, b",0,\u221210,"1,5e-4"\n'
    '280,,"0,5",0,2D-4\n250,end,1,+20,1E-04\n',
    "x [m]  density [kg m^-3]  u  T\n1 1e-4 20 250\n0.5 2e-4 0 280\n0 1.5e-4 -10 300.5",
    CLEAN.replace("\n", "\nm,kg/m3,m/s,K\n", 1),
    "," + CLEAN.replace("\n0,", "\n0,0,").replace("\n0.5", "\n1,0.5").replace("\n1,1e", "\n2,1,1e"),
], ids=range(11))
def test_a_table_as_people_save_it_gives_the_same_bits(content):
    assert_same_bits(first_state(content), first_state(CLEAN))


@pytest.mark.parametrize("content, message", [
    (CLEAN.replace("velocity", "speed"), "no header line with a column named velocity"),
    (CLEAN.split("\n", 1)[1], "no header line with a column named x"),
    (CLEAN.replace("temperature", "T,temp"), "line 1: two columns give temperature, 'T' and"),
    (CLEAN.replace("x,", "x/L,"), "line 1: x is given in 'L'; convert it to m"),
    (CLEAN.replace("300.5", "300,5"), "line 2: 5 values under a header of 4 columns; with decimal"),
    (CLEAN.replace(",280", ""), "line 3: 3 values under a header of 4 columns"),
    (CLEAN.replace("2e-4", "n/a"), "line 3: density 'n/a' is not a finite number"),
    (CLEAN.replace("\n0.5", "\n#DIV/0!"), "line 3: x '#DIV/0!' is not a finite number"),
    (CLEAN.replace("280", "-1"), "line 3: density 0.0002 and temperature -1 must be positive"),
    (CLEAN + "0.7,1,0,1", "line 5: x = 0.7 is out of order after 1"),
    (GERMAN.replace("250", "1.250"), "line 4: '1.250': numbers have a point in line 4 and a comma"),
    ("x\trho\tu\tT\n0\t1\t0\t1,250\n1\t1\t0\t300", "line 2: the comma may be a decimal mark or"),
    (CLEAN.replace("\n1,", "\n0.6,"), "covers x from 0 to 0.6 only, but -mesh_range is 0,1"),
    ("x,rho,u,T\n", "needs at least two rows")], ids=range(14))
def test_what_is_ambiguous_is_refused_with_its_line(content, message):
    Path("table.csv").write_text(content)
    assert message in refusal(None, initial_file="table.csv", **MESH)


def test_the_header_of_a_run_says_which_column_became_what():
    Path("table.csv").write_text("t,x [cm],rho,u,p\n0.2,0,1e-3,0,60\n0.2,100,2e-3,0,120\n")
    text = succeed(command(None, initial_file="table.csv", ranks=2, **MESH))
    assert ("  columns     x from 'x' in cm, density from 'rho', velocity from 'u', pressure from "
            "'p', temperature = p / (rho R); not used: 't'\n") in text
    assert Result.read(Path("out")).last["temperature"] == pytest.approx(6e4 / 208.24, rel=1e-14)


@pytest.mark.parametrize("cells", [300, 100])
def test_a_snapshot_is_mapped_with_its_mass(cells):
    source = solve("sod1", output="source").last
    state = solve(None, initial_file="source/snapshot_0004.h5", mesh_range=(-20, 20),
                  mesh_cells=cells, time_max_steps=0).last
    assert state["density"] == pytest.approx(averaged(source["density"], cells), rel=1e-12)
    assert "is not a snapshot" in refusal(None, initial_file="source/checkpoint.h5", **MESH)


@pytest.mark.parametrize("other", ["time", "y"])
def test_rows_of_two_times_or_two_lines_are_no_jumps(other):
    Path("two.csv").write_text(f"{other},x,rho,u,T\n0,0,1,0,1\n1,0,2,0,1\n0,1,1,0,1\n1,1,2,0,1\n")
    assert "line 3: x = 0 stands twice, at two times or two values of y or z" in refusal(
        None, initial_file="two.csv", mesh_range=(0, 1), mesh_cells=8, time_final=0)
