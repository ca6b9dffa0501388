"""The job scripts on a real Slurm. test_slurm.py starts one, and runs these tests beside it."""
import os
import shutil
import sys
from pathlib import Path

import pytest

from harness import assert_same_series, execute, solve, succeed, wait_for
from runs import ROOT, Result

SOD = ROOT / "cases/sod1.opts"


def submit(*arguments, through="sbatch", launcher="mpirun --bind-to none"):
    environment = {**os.environ, "MMPAR_LAUNCHER": launcher, "MMPAR_PYTHON": sys.executable}
    return succeed([through, "--parsable", "--output=%A.log", *arguments], env=environment).strip()


def logs():
    return "".join(path.read_text() for path in sorted(Path().glob("*.log")))


def final_states(job):
    wait_for(lambda: not execute(["squeue", "--noheader", "--jobs", job]).stdout, 300)
    states = succeed(["squeue", "--noheader", "--states=all", "--format=%T", "--jobs", job])
    return set(states.split())


def wait_for_completion(job):
    assert final_states(job) == {"COMPLETED"}, logs()


def test_the_64_rank_job():
    wait_for_completion(submit(ROOT / "jobs/run.sbatch", SOD, "-time_max_steps", 20,
                               through=ROOT / "jobs/submit.sh"))
    assert Result.read(Path("sod1")).summary["ranks"] == 64


# mmpar is built with Open MPI, so MPICH's launcher can start it on one rank only.
@pytest.mark.parametrize("launcher, tasks", [("mpirun --bind-to none", 2), ("srun --mpi=pmix", 2),
                                             ("mpirun.mpich -launcher fork", 1)])
def test_a_job_near_its_limit_checkpoints_requeues_itself_and_finishes(launcher, tasks):
    options = ["-mesh_cells", 3600, "-output_interval", 0.002]
    solve("shock1", *options, output="unbroken")
    job = submit(f"--ntasks={tasks}", ROOT / "jobs/run.sbatch", ROOT / "cases/shock1.opts",
                 *options, launcher=launcher)
    wait_for(Path("shock1/snapshot_0001.h5").exists)
    succeed(["scancel", "--batch", "--signal=USR1", job])  # what --signal=B:USR1 sends
    wait_for_completion(job)
    assert all(logs().count(word) == 1 for word in ("Stopped at", "resuming", "Finished at"))
    assert_same_series("shock1", "unbroken")


def test_a_job_that_cannot_write_its_checkpoint_fails_whatever_the_launcher_says():
    job = submit("--ntasks=1", ROOT / "jobs/run.sbatch", ROOT / "cases/couette.opts",
                 "-initial_density", 1, launcher="mpirun.mpich -launcher fork")
    wait_for(Path("couette/run.xdmf").exists)
    Path("couette").rename("gone")
    succeed(["scancel", "--batch", "--signal=USR1", job])
    assert final_states(job) == {"FAILED"}
    assert "mmpar: error: cannot write couette/" in logs() and "Requeueing" not in logs()


def test_a_sweep_passes_its_values_as_text():
    values = ["1e-4, 1e-3", "1e-3,1e-2"]
    shutil.copy(SOD, "my $(case).opts")
    wait_for_completion(submit("--array=0-1", "--ntasks=2", ROOT / "jobs/sweep.sbatch",
                               "my $(case).opts", "-criterion_thresholds", *values, "--",
                               "-mesh_cells", 200, launcher="srun --mpi=pmix"))
    strict, loose = (Result.read(Path("my $(case)_criterion_thresholds", value))
                     for value in values)
    assert strict.share > loose.share and strict.summary["cells"] == 200


def test_the_scaling_sweep():
    wait_for_completion(submit("--ntasks=2", ROOT / "jobs/scaling.sbatch", SOD, "--repeats", 1,
                               "--most", 8))
    text = Path("runs/scaling/scaling.md").read_text()
    assert "| 2 | measured |" in text and "| 8 | projected |" in text
