"""The scripts start their ranks through Open MPI's mpirun and MPICH's alike."""
import os
import shutil
import sys
from pathlib import Path

import pytest

from harness import succeed
from machine import require_programs
from runs import ROOT, Result

MORE_THAN_THE_CORES = os.cpu_count() + 1


def environment_with(mpirun):
    """One in which plain mpirun is this one."""
    require_programs(mpirun)
    Path("bin").mkdir()
    Path("bin/mpirun").write_text(f'#!/bin/sh\nexec {shutil.which(mpirun)} "$@"\n')
    Path("bin/mpirun").chmod(0o755)
    return {**os.environ, "PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}


# mmpar is built with Open MPI, so MPICH's launcher can start it on one rank only.
@pytest.mark.parametrize("mpirun, ranks", [("mpirun.mpich", 1), ("mpirun", 3)])
def test_the_local_script(mpirun, ranks):
    succeed([ROOT / "jobs/local.sh", ROOT / "cases/sod1.opts"],
            env={**environment_with(mpirun), "RANKS": str(ranks)})
    assert Result.read(Path("sod1")).summary["ranks"] == ranks
    assert Path("sod1/profiles.png").exists()


@pytest.mark.parametrize("mpirun, rank", [("mpirun.mpich", "PMI_RANK"),
                                          ("mpirun", "OMPI_COMM_WORLD_RANK")])
def test_the_benchmarks_start_more_ranks_than_there_are_cores(mpirun, rank):
    script = ("import runs, subprocess; subprocess.run("
              f"[*runs.launcher({MORE_THAN_THE_CORES}), 'printenv', '{rank}'], check=True)")
    text = succeed([sys.executable, "-B", "-c", script],
                   env={**environment_with(mpirun), "PYTHONPATH": str(ROOT / "jobs")})
    assert sorted(map(int, text.split())) == list(range(MORE_THAN_THE_CORES))
