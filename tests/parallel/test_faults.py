"""Faults while running end all ranks with exit 3 and one message."""
import json
import re
from pathlib import Path

import numpy as np
import pytest

from harness import command, error_of, snapshots, solve, start, wait_for
from machine import failing, on_file_system, on_one_rank
from runs import program, read_snapshot


def error_with_spoilt_cell(how, **options):
    arguments = command("sod1", balance=False, **options)
    at = arguments.index(str(program("mmpar")))
    arguments[at:at + 1] = [program("spoil_cell"), how]
    return error_of(arguments, 3)


@pytest.mark.parametrize("how, scheme, message", [
    ("nan", "high_order", "the state is NaN or infinite"),
    ("nan_in_g", "high_order", "the state is NaN or infinite"),
    ("nan", "split", "the state is NaN or infinite"),
    ("cold", "high_order", "the (state is NaN or infinite|temperature is negative or zero)")])
def test_a_bad_cell_on_one_rank_is_named_and_spares_the_checkpoint(how, scheme, message):
    solve("sod1", scheme=scheme, time_max_steps=50)
    good = Path("out/checkpoint.h5").read_bytes()
    error = error_with_spoilt_cell(how, scheme=scheme, ranks=3, restart="auto", checkpoint_steps=1)
    found = re.search(message + r" in cell (\d+) at x = \S+ m, t = \S+ s \(step 51\).*failure.h5",
                      error)
    assert abs(int(found.groups()[-1]) - 150) <= 4
    assert Path("out/checkpoint.h5").read_bytes() == good
    temperature = read_snapshot(Path("out/failure.h5"))["temperature"]
    assert 0 < np.count_nonzero(~(temperature > 0)) < 10
    assert json.loads(Path("out/summary.json").read_text())["status"] == "failed"


@pytest.mark.parametrize("how, cell, step", [("fast", 12500, 4), ("several", 15000, 3)])
def test_tiles_name_the_earliest_fault_and_keep_its_cell(how, cell, step):
    options = dict(model="fluid", mesh_cells=20000, time_max_steps=100, ranks=2)
    whole = error_with_spoilt_cell(how, tile_kib=0, **options)
    expected = read_snapshot(Path("out/failure.h5"))["temperature"]
    assert error_with_spoilt_cell(how, tile_kib=48, **options) == whole
    found_cell, found_step = map(int, re.search(r"in cell (\d+) .*\(step (\d+)\)", whole).groups())
    assert abs(found_cell - cell) <= 4 and found_step == step
    kept = read_snapshot(Path("out/failure.h5"))["temperature"][found_cell]
    assert not kept > 0 and kept.tobytes() == expected[found_cell].tobytes()


def test_a_negative_temperature_of_the_schemes_own_making():
    message = error_of(command("sod1", scheme="split", model="fluid", ranks=3, time_cfl=0.66,
                               initial_velocity=(-9000, 9000), initial_temperature=1), 3)
    assert re.search(r"the (temperature|density) is negative or zero in cell \d+ at x = ", message)


def test_a_maxwellian_that_does_not_converge():
    message = error_of(command("sod1", scheme="split", ranks=3, initial_density=1e-2,
                               initial_velocity=(-100, 100), initial_temperature=50,
                               velocity_range=(-2300, 2300), velocity_nodes=16), 3)  # it cools
    assert re.search(r"the discrete Maxwellian does not converge in cell \d+.*-velocity_range",
                     message)


@pytest.mark.parametrize("has_fallocate", [True, False])
@pytest.mark.parametrize("size", ["16k", "200k", "420k"])
def test_a_full_disk(size, has_fallocate):
    arguments = command("sod1", ranks=3, mesh_cells=600, checkpoint_steps=100)
    if not has_fallocate:
        arguments = on_one_rank(0, failing("fallocate", "EOPNOTSUPP", []), arguments)
    message = error_of(on_file_system(f"-t tmpfs -o size={size}", arguments), 3)
    assert "No space left on device" in message
    assert len(snapshots("kept")) < 5 and not list(Path("kept").glob("*.part"))
    for path in snapshots("kept"):
        assert read_snapshot(path)["density"].min() > 0


def test_a_write_that_fails_on_one_rank_only_is_no_success():
    arguments = command("sod1", ranks=3, model="fluid", mesh_cells=90000, time_max_steps=1)
    at = arguments.index(str(program("mmpar")))
    # Each rank writes its own part. The limit, in blocks of 512 bytes, spares MPI's own files.
    arguments[at:at] = ["--mca", "fcoll", "individual", "sh", "-c",
                        '[ "$OMPI_COMM_WORLD_RANK" != 2 ] || ulimit -f 10000; exec "$@"', "sh"]
    assert "cannot write out/snapshot_0000.h5: not all of its data" in error_of(arguments, 3)
    assert snapshots("out") == []


def test_a_vanished_output_directory():
    launched = start(command("shock1", ranks=3, mesh_cells=1200, time_final=100,
                             output_interval=0.01))
    wait_for(Path("out/snapshot_0001.h5").exists)
    Path("out").rename("gone")
    _, errors = launched.communicate(timeout=60)
    assert launched.returncode == 3 and errors.count("mmpar: error: cannot write out/") == 1
