"""The processes that share a simulation. mpi4py is imported only if the user has done so."""
from __future__ import annotations

import sys
from ctypes import c_int
from typing import TYPE_CHECKING, Callable, TypeVar

from .library import C, text_of

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

T = TypeVar("T")


def check_communicator(comm: object) -> None:
    mpi = sys.modules.get("mpi4py.MPI")
    if not mpi or not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
        raise ValueError(f"comm must be an intracommunicator of mpi4py, and not null; got {comm!r}")
    ours = text_of(C.bridge_mpi_version() or b"").strip()
    theirs = mpi.Get_library_version().strip("\0").strip()
    if ours != theirs:
        raise ValueError(f"mpi4py runs on {theirs[:60]}, but mmpar on {ours[:60]}; "
                         "build both with the same MPI")
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise ValueError("comm needs MPI to be running")


class Ranks:
    """Those of a communicator, or this process alone."""

    def __init__(self, comm: Intracomm | None) -> None:
        if comm is not None:
            check_communicator(comm)
        self.comm = comm
        self.fortran_handle = None if comm is None else c_int(comm.py2f())
        self.are_several = comm is not None and comm.size > 1

    def together(self, work: Callable[[], T]) -> T:
        """Does the work on each rank. If it raises on any, it raises on all, so that none waits."""
        if self.comm is None:
            return work()
        try:
            result = work()
        except BaseException as error:
            self.comm.allgather(f"{type(error).__name__}: {error}")
            raise
        for rank, failure in enumerate(self.comm.allgather(None)):
            if failure:
                raise ValueError(f"on rank {rank}, {failure}")
        return result

    def check_same(self, value: object, what: str) -> None:
        if self.comm is not None and any(other != value for other in self.comm.allgather(value)):
            raise ValueError(f"the ranks of comm have different {what}; leave comm out for each "
                             "rank to solve a case of its own")

    def abort(self, message: str) -> None:
        """After a failed MPI or PETSc call, which the other ranks cannot be told of."""
        if self.are_several:
            print(f"mmpar: error: {message}", file=sys.stderr, flush=True)
            sys.modules["mpi4py.MPI"].COMM_WORLD.Abort(3)
