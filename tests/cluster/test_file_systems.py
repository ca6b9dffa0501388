"""Output on file systems that lack fallocate, locks or sync, and on those that nodes share."""
import os
import re
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from harness import (assert_same_series, attribute, command, error_of, execute, snapshots, solve,
                     succeed)
from machine import (failed_calls, failing, on_file_system, on_one_rank, require, traced,
                     with_own_mounts)
from runs import ROOT, Result, program

SHORT = dict(time_cfl=0.5, time_max_steps=200, checkpoint_steps=50, output_distribution=True)


def short_run(**options):
    return command("sod1", ranks=3, **{**SHORT, **options})


def without_hdf5_settings():
    return {name: value for name, value in os.environ.items() if not name.startswith("HDF5_")}


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return solve("sod1", output=tmp_path_factory.mktemp("usual"), **SHORT).directory


def test_a_run_and_its_restart_on_a_file_system_without_fallocate(usual):
    script = '! fallocate -l 1 out/probe && "$@" -time_max_steps 120 && "$@"'
    succeed(on_file_system("-t ramfs", ["sh", "-c", script, "sh", *short_run(restart="auto")]))
    assert Result.read(Path("kept")).last["density"].tobytes() == (
        Result.read(usual).last["density"].tobytes())


@pytest.mark.parametrize("call, error", [
    ("fallocate", "EOPNOTSUPP"), ("fallocate", "ENOSYS"), ("fallocate", "EINTR:when=1+2"),
    ("fsync", "EINVAL"), ("fsync", "EOPNOTSUPP")])
def test_a_call_that_is_missing_or_interrupted_changes_nothing(usual, call, error):
    succeed(on_one_rank(0, failing(call, error, []), short_run()))
    assert failed_calls() > 0
    assert_same_series("out", usual)


def test_mpichs_io_layer_writes_and_resumes_in_a_directory_with_a_colon(usual):
    require("romio321" in succeed(["ompi_info"]), "an Open MPI with ROMIO")
    for steps in 0, 200:
        succeed(short_run(output="at 10:30", restart="auto", time_max_steps=steps),
                env={**os.environ, "OMPI_MCA_io": "romio321"})
    assert_same_series("at 10:30", usual)


def test_a_run_resumes_without_file_locks():
    for steps in 50, 200:
        succeed(failing("flock", "ENOLCK", short_run(restart="auto", time_max_steps=steps)),
                env=without_hdf5_settings())
    assert attribute("out/checkpoint.h5", "step") == 200


@pytest.mark.parametrize("kind", ["profiles", "map"])
def test_pictures_without_file_locks(usual, kind):
    plot = [program("mmpar-plot"), usual, "--kind", kind, "-o", "a.png"]
    succeed(failing("flock", "ENOLCK", plot), env=without_hdf5_settings())
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_the_benchmarks_read_results_without_file_locks(usual):
    def reading(first_import):
        script = f"import {first_import}, h5py; h5py.File('{usual}/history.h5', 'r')"
        return execute(failing("flock", "ENOLCK", [sys.executable, "-B", "-c", script]),
                       env={**without_hdf5_settings(), "PYTHONPATH": str(ROOT / "jobs")})
    assert "No locks available" in reading("os").stderr
    assert reading("runs").returncode == 0


def test_every_rank_syncs_a_draft_after_all_writes_and_before_its_rename():
    succeed(traced("/write,/truncate,fsync,/^rename", short_run()))
    synced, renamed = defaultdict(set), []
    pattern = r'^(\d+) +(\w+)\((?:\d+<|[^"\n]*")[^>"\n]*/(\w+\.h5)\.part[>"]'
    for process, call, name in re.findall(pattern, Path("calls.log").read_text(), re.MULTILINE):
        if call == "fsync":
            synced[name].add(process)
        elif call.startswith("rename"):
            assert len(synced.pop(name)) == 3
            renamed.append(name)
        else:
            synced[name].clear()
    assert renamed.count("checkpoint.h5") >= 4
    assert {"snapshot_0000.h5", "history.h5"} < set(renamed)


@pytest.mark.parametrize("error, reason", [("EIO", "Input/output error"),
                                           ("EDQUOT", "Disk quota exceeded; free some")])
def test_a_sync_that_fails_on_one_rank_spares_the_checkpoint(error, reason):
    succeed(short_run(time_max_steps=50))
    good = Path("out/checkpoint.h5").read_bytes()
    arguments = on_one_rank(2, failing("fsync", error, []), short_run(restart="auto"))
    assert re.search(rf"cannot write out/\w+\.h5: {reason}", error_of(arguments, 3))
    assert Path("out/checkpoint.h5").read_bytes() == good
    assert not list(Path("out").glob("*.part"))


def with_stale_names(*settings):
    preload = f"LD_PRELOAD={program('../lib/libstale_names.so')}"
    return on_one_rank(2, ["env", preload, *settings], short_run())


def test_a_node_that_remembers_the_drafts_name_writes_to_the_new_draft(usual):
    succeed(with_stale_names())
    assert_same_series("out", usual)
    assert attribute("out/checkpoint.h5", "step") == 200


def test_a_node_that_cannot_forget_the_drafts_name_spares_the_checkpoint(usual):
    message = error_of(with_stale_names("NOCTO=1"), 3)
    assert "cannot write out/checkpoint.h5: a node sees an older file" in message
    succeed(short_run(restart="auto"))
    assert_same_series("out", usual)


def test_a_directory_that_one_node_does_not_share():
    Path("out").mkdir()
    own_disk = with_own_mounts('mount -t tmpfs none out && exec "$@"', [])
    arguments = on_one_rank(2, own_disk, short_run())
    message = error_of(arguments, 3, env={**os.environ,
                                          "OMPI_MCA_btl_vader_single_copy_mechanism": "none"})
    assert re.search("snapshot_0000.h5: No such file or directory; .* all nodes share it", message)
    assert snapshots("out") == []
