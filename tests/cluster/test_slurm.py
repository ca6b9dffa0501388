"""Starts a real Slurm, and runs the tests of slurm_jobs.py beside it."""
import os
import re
import sys

from harness import succeed
from machine import require, require_programs
from runs import ROOT


def test_on_a_one_node_slurm():
    require(os.geteuid() == 0, "root, to start Slurm")
    require_programs("slurmctld", "mpirun.mpich")
    here = ROOT / "tests/cluster"
    text = succeed([here / "with_slurm.sh", sys.executable, "-B", "-m", "pytest", "-q",
                    "-p", "no:cacheprovider", here / "slurm_jobs.py"], timeout=600)
    assert re.search(r"^7 passed", text, re.MULTILINE)
