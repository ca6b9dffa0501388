"""One-dimensional rarefied gas flow. docs/python.md is the manual.

    result = mmpar.run("sod1.opts", mesh_cells=600)
    result.fields.density.isel(time=-1).plot()
"""
from . import plot
from .errors import MmparWarning, RunError, Stopped
from .initial_distribution import Beams, Distribution
from .library import VERSION as __version__
from .result import Result
from .simulation import Simulation, run

__all__ = ["Beams", "Distribution", "MmparWarning", "Result", "RunError", "Simulation", "Stopped",
           "__version__", "plot", "run"]
