"""MPI and PETSc. They start with the first simulation, and end with the process."""
from __future__ import annotations

import atexit
import os
import threading
from contextlib import contextmanager
from ctypes import c_char_p, c_void_p
from typing import Iterator

from .errors import RunError
from .library import C, Code, text_of

_lock = threading.RLock()  # PETSc is not safe for threads
_is_started = False


@contextmanager
def library_access() -> Iterator[None]:
    """Every call of the library is made within this."""
    with _lock:
        if C.bridge_mpi_has_ended():
            raise RunError("MPI has been finalised, and mmpar cannot run without it")
        locale = C.bridge_use_plain_locale()
        try:
            yield
        finally:
            C.bridge_restore_locale(locale)


def start() -> None:
    global _is_started
    with library_access():
        if _is_started:
            return
        atexit.unregister(_end)
        atexit.register(_end, os.getpid())
        message = c_char_p()
        code = C.bridge_start(message)
        if code != Code.OK:
            error = ValueError if code == Code.BAD_INPUT else RunError
            raise error(text_of(message.value or b""))
        _is_started = True


def destroy(simulation: c_void_p) -> None:
    """Frees a simulation, unless it has outlived MPI."""
    with _lock:
        if not C.bridge_mpi_has_ended():
            C.mmpar_destroy(simulation)
        simulation.value = None


def _end(starting_process: int) -> None:
    """A forked child leaves MPI to its parent, and a thread that still runs keeps it."""
    if os.getpid() != starting_process or not _lock.acquire(blocking=False):
        return
    try:
        if C.bridge_end() != Code.OK:
            raise RunError("MPI_Finalize has failed")
    finally:
        _lock.release()
