"""The job scripts on a real Slurm. Outside one, the only test here starts it and runs the rest."""
import os
import shutil
import sys
from pathlib import Path

import pytest

from harness import assert_same_series, execute, solve, succeed, wait_for
from runs import ROOT, Result

INSIDE = "MMPAR_TEST_SLURM" in os.environ
inside = pytest.mark.skipif(not INSIDE, reason="runs inside test_on_a_one_node_slurm")
SOD = ROOT / "cases/sod1.opts"


@pytest.mark.skipif(INSIDE, reason="Slurm is up")
def test_on_a_one_node_slurm():
    if "CI" not in os.environ and (os.geteuid() != 0 or not shutil.which("slurmctld")):
        pytest.skip("needs root and the packages of `jobs/dependencies.sh ci`")
    text = succeed([ROOT / "tests/cluster/with_slurm.sh", sys.executable, "-B", "-m", "pytest",
                    "-q", "-p", "no:cacheprovider", __file__], timeout=600,
                   env={**os.environ, "MMPAR_TEST_SLURM": "1"})
    assert "5 passed" in text


def submit(*arguments, through="sbatch", launcher="mpirun --bind-to none"):
    environment = {**os.environ, "MMPAR_LAUNCHER": launcher, "MMPAR_PYTHON": sys.executable}
    return succeed([through, "--parsable", "--output=%A.log", *arguments], env=environment).strip()


def logs():
    return "".join(path.read_text() for path in sorted(Path().glob("*.log")))


def wait_for_completion(job):
    wait_for(lambda: not execute(["squeue", "--noheader", "--jobs", job]).stdout, 300)
    states = succeed(["squeue", "--noheader", "--states=all", "--format=%T", "--jobs", job])
    assert set(states.split()) == {"COMPLETED"}, logs()


@inside
def test_the_64_rank_job():
    wait_for_completion(submit(ROOT / "jobs/run.sbatch", SOD, "-time_max_steps", 20,
                               through=ROOT / "jobs/submit.sh"))
    assert Result.read(Path("sod1")).summary["ranks"] == 64


@inside
@pytest.mark.parametrize("launcher", ["mpirun --bind-to none", "srun --mpi=pmix"])
def test_a_job_near_its_limit_checkpoints_requeues_itself_and_finishes(launcher):
    options = ["-mesh_cells", 3600, "-output_interval", 0.002]
    solve("shock1", *options, output="unbroken")
    job = submit("--ntasks=2", ROOT / "jobs/run.sbatch", ROOT / "cases/shock1.opts", *options,
                 launcher=launcher)
    wait_for(Path("shock1/snapshot_0001.h5").exists)
    succeed(["scancel", "--batch", "--signal=USR1", job])  # what --signal=B:USR1 sends
    wait_for_completion(job)
    assert all(logs().count(word) == 1 for word in ("Stopped at", "resuming", "Finished at"))
    assert_same_series("shock1", "unbroken")


@inside
def test_a_sweep_passes_its_values_as_text():
    values = ["1e-4, 1e-3", "1e-3,1e-2"]
    shutil.copy(SOD, "my $(case).opts")
    wait_for_completion(submit("--array=0-1", "--ntasks=2", ROOT / "jobs/sweep.sbatch",
                               "my $(case).opts", "-criterion_thresholds", *values, "--",
                               "-mesh_cells", 200, launcher="srun --mpi=pmix"))
    strict, loose = (Result.read(Path("my $(case)_criterion_thresholds", value))
                     for value in values)
    assert strict.share > loose.share and strict.summary["cells"] == 200


@inside
def test_the_scaling_sweep():
    wait_for_completion(submit("--ntasks=2", ROOT / "jobs/scaling.sbatch", SOD, "--repeats", 1,
                               "--most", 8))
    text = Path("runs/scaling/scaling.md").read_text()
    assert "| 2 | measured |" in text and "| 8 | projected |" in text
