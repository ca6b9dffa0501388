"""The library in a host program that has initialised PETSc, makes mistakes, and restarts."""
import fcntl
import shlex
from pathlib import Path

import pytest

from harness import assert_same_bits, refusal, solve, succeed
from runs import ROOT, Result, launcher, program, words

CASE = dict(mesh_range=(0, 1), mesh_cells=20, velocity_range=(-1500, 1500), time_final=5e-4,
            left_boundary="inflow")


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    path, library = tmp_path_factory.mktemp("host") / "host", program("../lib").resolve()
    petsc = shlex.split(succeed(["pkg-config", "--libs", "petsc"]))
    succeed(["mpicc", Path(__file__).with_name("host.c"), f"-I{ROOT}/include", f"-L{library}",
             f"-Wl,-rpath,{library}", "-lmmpar", *petsc, "-lm", "-o", path])

    def run(how, ranks=1, output="out", **options):
        succeed([*launcher(ranks), path, how, *words({**CASE, **options}), "-output", output])
        return Result.read(Path(output))
    return run


@pytest.fixture(scope="module")
def whole(host, tmp_path_factory):
    return host("function", output=tmp_path_factory.mktemp("whole"))


def test_bad_input_changes_nothing_and_leaves_the_handle_usable(host, whole):
    result = host("mistakes", ranks=2)
    assert_same_bits(result.last, whole.last)
    assert result.summary["options"] == whole.summary["options"]


def test_a_directory_in_use_leaves_the_handle_usable(host, whole):
    Path("out").mkdir()
    with open("out/.mmpar.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert_same_bits(host("busy").last, whole.last)


@pytest.mark.parametrize("overridden", [{}, dict(initial_density=1, initial_temperature=200)])
def test_a_run_from_a_function_resumes_in_its_host_and_in_the_program(host, whole, overridden):
    assert "-initial" not in host("function", time_max_steps=2, **overridden).summary["options"]
    host("other_function", time_max_steps=4, restart="auto", ranks=2, **overridden)
    solve(None, time_max_steps=6, restart="auto", **CASE, **overridden)
    assert "has -initial_density unset" in refusal(None, restart="auto", initial_density=2,
                                                   initial_temperature=200, **CASE)
    assert_same_bits(solve(None, restart="auto").last, whole.last)
