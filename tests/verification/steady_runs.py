"""Steady runs in a batch, and comparing their results on uneven cells."""
import shutil

from many_runs import Batch
from runs import Result

import numpy as np


class Failure(RuntimeError):
    """The text is "exit CODE MESSAGE"."""


class Runner(Batch):
    def __init__(self, scratch):
        super().__init__()
        self.output = scratch / "out"

    def march(self, **options):
        shutil.rmtree(self.output, ignore_errors=True)
        code, message = self.attempt(None, self.output, **options)
        if code != 0:
            raise Failure(f"exit {code} {message}")
        return Result.read(self.output)

    def solve(self, **options):
        return self.march(**options, steady="true")


def faces_of(fields):
    x = fields["x"]
    width = fields.get("cell_width", np.full(len(x), x[1] - x[0]))
    return np.append(x - width / 2, x[-1] + width[-1] / 2)


def means_between(fields, name, place):
    """The means of a field between other faces. As in a snapshot, those of the velocities and the
    temperature are weighted by mass."""
    density = fields["density"]
    mass = integrals_between(fields, density, place)
    if name == "density":
        return mass / np.diff(place)
    return integrals_between(fields, density * fields.get(name, 0), place) / mass


def integrals_between(fields, values, place):
    """With a limited slope in each cell."""
    x, faces = fields["x"], faces_of(fields)
    width, steps, slope = np.diff(faces), abs(np.diff(values) / np.diff(x)), np.gradient(values, x)
    steepest = 2 * np.minimum(steps[1:], steps[:-1])
    slope[1:-1] = np.clip(slope[1:-1], -steepest, steepest)
    cell = np.searchsorted(faces[1:-1], place)
    part = place - faces[cell]
    inside = part * (values[cell] + 0.5 * (part - width[cell]) * slope[cell])
    return np.diff(np.append(0, np.cumsum(values * width))[cell] + inside)
