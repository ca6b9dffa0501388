"""The types and functions of mmpar/mmpar.h and of bridge.c."""
from __future__ import annotations

from ctypes import (CDLL, CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_longlong,
                    c_void_p)
from enum import IntEnum
from pathlib import Path
from typing import Any


class Code(IntEnum):
    OK = 0
    BAD_INPUT = 2
    BROKEN = 70
    STOPPED = 75


Doubles = POINTER(c_double)


class MmparDataset(Structure):
    _fields_ = [("name", c_char_p), ("units", c_char_p), ("dimensions", c_char_p * 2),
                ("rows", c_longlong), ("columns", c_longlong), ("values", c_void_p)]


class MmparSnapshot(Structure):
    _fields_ = [("time", c_double), ("step", c_longlong), ("dataset_count", c_int),
                ("datasets", POINTER(MmparDataset))]


class MmparResults(Structure):
    _fields_ = [("snapshot_count", c_int), ("snapshots", POINTER(MmparSnapshot)),
                ("probe_column_count", c_int), ("probe_columns", POINTER(MmparDataset)),
                ("summary", c_char_p)]


StateFunction = CFUNCTYPE(None, c_double, Doubles)  # an MmparState is four doubles
DistributionFunction = CFUNCTYPE(None, c_double, c_int, c_void_p, c_void_p, c_void_p, c_void_p)


class StateCallback(Structure):
    _fields_ = [("fill", StateFunction)]


class MmparDistribution(Structure):
    _fields_ = [("function", DistributionFunction), ("context", c_void_p), ("low", c_double),
                ("high", c_double), ("samples", c_int)]


# The type of the result, and then those of the arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "bridge_version": (c_char_p,),
    "bridge_mpi_version": (c_char_p,),
    "bridge_mpi_has_ended": (c_int,),
    "bridge_start": (c_int, POINTER(c_char_p)),
    "bridge_end": (c_int,),
    "bridge_create": (c_int, POINTER(c_int), c_int, POINTER(c_char_p), POINTER(c_void_p)),
    "bridge_use_plain_locale": (c_void_p,),
    "bridge_restore_locale": (None, c_void_p),
    "bridge_run": (c_int, c_void_p),
    "bridge_step": (c_int, c_void_p, c_longlong, c_double),
    "bridge_inspect": (c_int, c_void_p, c_int),
    "bridge_set_initial_state": (c_int, c_void_p, POINTER(StateCallback)),
    "mmpar_set_initial_distribution": (c_int, c_void_p, POINTER(MmparDistribution)),
    "mmpar_results": (MmparResults, c_void_p),
    "mmpar_warning": (c_char_p, c_void_p, c_int),
    "mmpar_options": (c_char_p, c_void_p),
    "mmpar_time": (c_double, c_void_p),
    "mmpar_message": (c_char_p, c_void_p),
    "mmpar_destroy": (None, c_void_p),
}


def load() -> CDLL:
    """The bridge lies beside this file, and brings libmmpar with it."""
    try:
        library = CDLL(str(Path(__file__).with_name("libmmpar_bridge.so")))
    except OSError as error:
        raise ImportError(f"mmpar cannot load its library: {error}. Import the package that is "
                          "installed, or the one in the build's directory python/") from error
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def text_of(message: bytes) -> str:
    return message.decode(errors="replace")


C = load()
VERSION = text_of(C.bridge_version())
