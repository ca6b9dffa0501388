"""A simulation in the library. Its codes become exceptions, and its warnings Python's."""
from __future__ import annotations

import math
import weakref
from ctypes import c_char_p, c_double, c_void_p
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Mapping, Union

import numpy as np

from . import session
from .errors import RunError, Stopped, warn
from .initial_distribution import Beams, Distribution, Sampling
from .initial_state import Array, Gas, Mesh, State, state_function
from .library import (C, Code, DistributionFunction, MmparDistribution, StateCallback,
                      StateFunction, text_of)
from .options import FilePath, parse, value_text, words_of
from .ranks import Ranks
from .result import Result, result_of

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Initial = Union[Gas, Beams, Distribution]
INT_MAX = 2**31 - 1


def array_at(address: int, count: int) -> Array:
    return np.asarray((c_double * count).from_address(address))


def guarded(callback: Callable[..., None], raised: list[BaseException]) -> Callable[..., None]:
    """An exception cannot pass through C. It is kept, and the library refuses the unset values."""
    def call(*arguments: Any) -> None:
        try:
            if not raised:
                callback(*arguments)
        except BaseException as error:
            raised.append(error)
    return call


def state_callback(state_at: Callable[[float], State],
                   raised: list[BaseException]) -> StateCallback:
    def fill(x: float, state: Any) -> None:
        state[0], state[1], state[2], state[3] = state_at(x)
    return StateCallback(StateFunction(guarded(fill, raised)))


def distribution_callback(sampling: Sampling, raised: list[BaseException]) -> MmparDistribution:
    def fill(x: float, count: int, v: int, f: int, g: int, _context: None) -> None:
        array_at(f, count)[:], array_at(g, count)[:] = sampling.function(x, array_at(v, count))
    return MmparDistribution(DistributionFunction(guarded(fill, raised)), None, sampling.low,
                             sampling.high, min(sampling.samples, INT_MAX))


def option_words(case: FilePath | None, initial: Initial | None,
                 options: Mapping[str, object]) -> list[bytes]:
    """The case overrides the defaults of `initial`, and the keywords override both."""
    for name, value in options.items():
        if initial is not None and name.startswith("initial_") and value is not None:
            raise ValueError(f"initial and {name} both give the initial state; leave one out")
    defaults = initial.default_options() if isinstance(initial, (Beams, Distribution)) else {}
    return words_of(defaults) + words_of({"options_file": case}) + words_of(options)


class Handle:
    def __init__(self, case: FilePath | None, initial: Initial | None, comm: Intracomm | None,
                 options: Mapping[str, object]) -> None:
        self.ranks = Ranks(comm)
        self.pointer = c_void_p()
        self.callback: StateCallback | MmparDistribution | None = None  # lives as long as this
        self.raised: list[BaseException] = []  # by the callback
        self.warned: dict[int, str] = {}  # by the kind of warning
        self.directory: Path | None = None
        if not self.ranks.are_several:  # ranks do not collect their garbage together
            weakref.finalize(self, session.destroy, self.pointer)
        words = self.ranks.together(partial(option_words, case, initial, options))
        self.ranks.check_same(sorted(words), "options")
        if options.get("output") is not None:
            self.directory = Path(value_text("output", options["output"])).absolute()
        try:
            self.create(words)
            if initial is not None:
                self.set_initial(initial)
        except BaseException:
            self.close()
            raise

    def create(self, words: list[bytes]) -> None:
        self.ranks.together(session.start)
        with session.library_access():
            code = C.bridge_create(self.ranks.fortran_handle, len(words),
                                   (c_char_p * len(words))(*words), self.pointer)
        self.check(code)

    def set_initial(self, initial: Initial) -> None:
        options = self.options()
        if isinstance(initial, (Beams, Distribution)):
            sampling = self.ranks.together(partial(initial.sampling, options))
            self.callback = distribution_callback(sampling, self.raised)
            self.call(C.mmpar_set_initial_distribution, self.callback)
        else:
            state_at = self.ranks.together(partial(state_function, initial, Mesh.of(options)))
            self.callback = state_callback(state_at, self.raised)
            self.call(C.bridge_set_initial_state, self.callback)
        self.ranks.check_same(self.options(), "initial states")

    def close(self) -> None:
        session.destroy(self.pointer)

    def ask(self, function: Any, *arguments: object) -> Any:
        """The result of a function of the library that returns no code."""
        with session.library_access():
            if not self.pointer:
                raise ValueError("the simulation is closed")
            return function(self.pointer, *arguments)

    def call(self, function: Any, *arguments: object) -> None:
        """For one that does."""
        self.check(self.ask(function, *arguments))

    def warning_texts(self) -> list[bytes]:
        """One for each kind of warning, and empty if the library has not given it."""
        texts: list[bytes] = []
        while (text := C.mmpar_warning(self.pointer, len(texts))) is not None:
            texts.append(text)
        return texts

    def check(self, code: int) -> None:
        """Gives the new warnings, and raises the exception that the code stands for."""
        with session.library_access():
            message = text_of(C.mmpar_message(self.pointer))
            texts = self.warning_texts()
        if code == Code.BROKEN:
            self.ranks.abort(message)
        if self.raised:
            raise self.raised.pop()
        for kind, text in enumerate(texts):
            if text and kind not in self.warned:
                self.warned[kind] = text_of(text)
                warn(self.warned[kind])
        if code == Code.BAD_INPUT:
            raise ValueError(message)
        if code == Code.STOPPED:
            raise Stopped(message)
        if code != Code.OK:
            raise RunError(message)

    def options(self) -> dict[str, str]:
        text = self.ask(C.mmpar_options)
        if text is None:
            raise MemoryError
        return parse(text_of(text))

    def step(self, steps: int, time: float = math.inf) -> None:
        self.call(C.bridge_step, steps, time)

    def inspect(self, distribution: bool) -> Result:
        with session.library_access():
            self.call(C.bridge_inspect, distribution)
            return result_of(self.ask(C.mmpar_results), None)

    def run(self) -> Result:
        with session.library_access():
            try:
                self.call(C.bridge_run)
            except RunError as error:
                error.result = self.result() if self.ask(C.mmpar_results).summary else None
                raise
            return self.result()

    def result(self) -> Result:
        """That of the last run. Its summary has the last word on what to warn of."""
        result = result_of(self.ask(C.mmpar_results), self.directory)
        for text in result.summary["warnings"]:
            if text not in self.warned.values():
                warn(text)
        return result
