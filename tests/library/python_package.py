"""The Python package of the build, for this process and for those that it starts."""
import os
import sys

from harness import succeed
from runs import ROOT, launcher, program

DIRECTORY = str(program("../python").resolve())
sys.path.insert(0, DIRECTORY)
ENVIRONMENT = {"PYTHONPATH": DIRECTORY, "MPLBACKEND": "agg"}

# Gas at rest in a small box, in units where R is 1.
BOX = dict(gas="dimensionless", gas_viscosity=0.1, mesh_range=(0, 1), mesh_cells=16,
           left_boundary="periodic", right_boundary="periodic")
REST = dict(density=1, temperature=1)


def case_file(name):
    return ROOT / "cases" / f"{name}.opts"


def python(*arguments, ranks=1, **environment):
    """What a script prints. Any of mmpar's warnings makes it fail."""
    return succeed([*launcher(ranks), sys.executable, "-B", "-W", "error::UserWarning", *arguments],
                   env={**os.environ, **ENVIRONMENT, **environment})
