import os
import sys
import tempfile
from pathlib import Path

import pytest

sys.path[:0] = [str(Path(__file__).parent), str(Path(__file__).parent.parent / "jobs")]

# Open MPI starts sooner if it need not look for a network, and ranks that share cores must yield.
os.environ.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader", OMPI_MCA_mpi_yield_when_idle="1",
                  OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_hwloc_base_binding_policy="none",
                  OMPI_MCA_odls_base_sigkill_timeout="0")
# Suites run side by side, and an Open MPI that ends removes the directory that another is making.
MPI_SCRATCH = tempfile.TemporaryDirectory(prefix="mpi")
os.environ["OMPI_MCA_orte_tmpdir_base"] = MPI_SCRATCH.name
os.environ.pop("MMPAR_LAUNCHER", None)
os.environ.pop("PETSC_OPTIONS", None)
pytest.register_assert_rewrite("harness", "many_runs")


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_sessionfinish(session, exitstatus):
    """Ends with the code that CTest takes for a skip, if all of a suite was skipped."""
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    nothing_failed = exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
    if nothing_failed and "skipped" in outcomes and "passed" not in outcomes:
        session.exitstatus = 77
