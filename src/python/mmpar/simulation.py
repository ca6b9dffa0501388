"""Running a case to its end, or step by step."""
from __future__ import annotations

import math
import operator
from typing import TYPE_CHECKING, Any

import xarray

from .handle import Handle, Initial
from .library import C
from .options import FilePath
from .result import Result

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

MOST_STEPS = 2**63 - 1


def run(case: FilePath | None = None, *, initial: Initial | None = None,
        comm: Intracomm | None = None, **options: object) -> Result:
    """Does what the mmpar program does, but prints nothing, and writes files only with `output`.

    case:    an options file, which the keywords override
    initial: the gas: a map of density, temperature and velocity to numbers or arrays, a function
             of x that returns one, Beams or Distribution. It takes the place of the case's
             initial_... options, and excludes those keywords.
    comm:    an mpi4py communicator whose ranks share the work, and all get the whole result
    options: those of docs/options.md, such as mesh_range=(0, 1) or steady=True

    Bad input raises ValueError, and a run that does not reach its end RunError.
    """
    handle = Handle(case, initial, comm, options)
    try:
        return handle.run()
    finally:
        handle.close()


class Simulation:
    """A case that advances on demand. It takes the arguments of `run`.

    With `comm`, all ranks call each method together, `close` too. With steady=True there are no
    steps, and the first look solves the case."""

    def __init__(self, case: FilePath | None = None, *, initial: Initial | None = None,
                 comm: Intracomm | None = None, **options: object) -> None:
        self._handle = Handle(case, initial, comm, options)
        try:
            if self.options.get("steady") != "true":
                self._handle.step(0)  # fills the cells, so that bad input shows now
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees its memory. On one rank, dropping the object does so too."""
        self._handle.close()

    @property
    def time(self) -> float:
        return float(self._handle.ask(C.mmpar_time))

    @property
    def options(self) -> dict[str, str]:
        """Those in force, with the values that mmpar has chosen."""
        return self._handle.options()

    def step(self, count: int = 1) -> None:
        """Takes whole time steps. Ctrl-C leaves the simulation at a step, and it can go on."""
        self._handle.step(max(-MOST_STEPS, min(operator.index(count), MOST_STEPS)))

    def advance(self, time: float) -> None:
        """Goes on to exactly this time, in s, whatever time_final is."""
        if not math.isfinite(time):
            raise ValueError(f"the time to advance to must be finite, not {time}")
        self._handle.step(MOST_STEPS, float(time))

    def run(self) -> Result:
        """Goes on to the end that the options set, with their snapshots and files."""
        return self._handle.run()

    def result(self, distribution: bool = False) -> Result:
        """The present as a result with one time, which the plots take."""
        return self._handle.inspect(bool(distribution))

    def fields(self) -> xarray.Dataset:
        """The present fields, over x."""
        return self.result().fields.isel(time=0)

    def wall_loads(self) -> dict[str, dict[str, Any]]:
        """The summary's `walls`: the loads in the last step, so none before the first."""
        return dict(self.result().summary.get("walls", {}))

    def distribution(self) -> xarray.Dataset:
        """F, G and the run's other distributions over x and v, and their g_K as g_F and so on.
        Sum with `v_weight` to integrate. Fluid cells, where h = 0, show their equilibrium."""
        fields = self.result(distribution=True).fields.isel(time=0)
        return fields[[name for name, field in fields.data_vars.items() if "v" in field.dims]]
