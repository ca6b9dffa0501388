"""Between keywords and mmpar's options. The library checks their names and values."""
from __future__ import annotations

import os
import re
from numbers import Integral, Real
from typing import Mapping, Union

import numpy as np

FilePath = Union[str, "os.PathLike[str]"]


def number_text(name: str, value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value)).removesuffix(".0")  # so that 1e3 may count cells
    raise ValueError(f"{name} must be a number, a list of numbers, a switch or a text, "
                     f"not {value!r}")


def value_text(name: str, value: object) -> str:
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    values = np.asarray(value, dtype=object)
    if values.ndim > 1 or values.size == 0:
        raise ValueError(f"{name} must have one value, or a flat list of them")
    return ",".join(number_text(name, entry) for entry in values.flat)


def word_of(name: str, value: object) -> bytes:
    """With '=', no value is taken for another option."""
    if not re.fullmatch(r"[A-Za-z]\w*", name):
        raise ValueError(f"{name!r} is not the name of an option; write it without the dash")
    text = value_text(name, value)
    if not text or "\0" in text:
        raise ValueError(f"{name} must be neither empty nor hold a NUL")
    return os.fsencode(f"-{name}={text}")


def words_of(options: Mapping[str, object]) -> list[bytes]:
    """None stands for an option that is not given."""
    return [word_of(name, value) for name, value in options.items() if value is not None]


def parse(text: str) -> dict[str, str]:
    """The options that the library has resolved, which are one to a line."""
    return {name[1:]: value for name, _, value in
            (line.partition(" ") for line in text.splitlines())}
