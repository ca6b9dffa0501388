"""Gas out of equilibrium, by its F and G. For each unit of volume and of the molecular velocity v
along x, F is the mass, and G the energy other than v²/2."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Mapping

import numpy as np

from .errors import warn
from .initial_state import Array, Gas, Mesh, State, as_array, state_function

# A function is looked at on this many velocities, or on the user's if those are more.
LEAST_SAMPLES = 2049

# A Maxwellian has 1e-14 of its peak at eight thermal speeds. The library tries grids of every
# second sample and coarser, so a thermal speed gets several samples.
BEAM_REACH, SAMPLES_PER_THERMAL_SPEED = 8, 8

OVERLAP_WARNED = 1e-4  # as the library warns of other errors in the initial moments


@dataclass(frozen=True)
class Sampling:
    """What an MmparDistribution holds."""
    function: Callable[[float, Array], tuple[Array, Array]]
    low: float
    high: float
    samples: int


class Beams:
    """The sum of Maxwellians. Each is given as an initial state is, and its density may be zero."""

    def __init__(self, *beams: Gas) -> None:
        self.beams = beams

    def default_options(self) -> dict[str, object]:
        return {"model": "kinetic"}

    def sampling(self, options: Mapping[str, str]) -> Sampling:
        mesh, gas_constant = Mesh.of(options), float(options["gas_constant"])
        other_dof = 2 + int(options["gas_internal_dof"])
        beams = [state_function(beam, mesh) for beam in self.beams]

        def beams_at(x: float) -> list[State]:
            states = [checked_beam(beam(x), x) for beam in beams]
            return [state for state in states if state.density > 0]

        def function(x: float, v: Array) -> tuple[Array, Array]:
            f, f_theta, _ = sums_of_beams(beams_at(x), gas_constant, v)
            return f, 0.5 * other_dof * f_theta

        mixtures = {tuple(beams_at(x)) for x in mesh.centres().tolist()}
        states = {state for mixture in mixtures for state in mixture}
        if not states:
            raise ValueError("the beams hold no gas")
        u = np.array([state.velocity for state in states])
        speed = np.sqrt([gas_constant * state.temperature for state in states])
        low, high = (u - BEAM_REACH * speed).min(), (u + BEAM_REACH * speed).max()
        samples = math.ceil((high - low) / speed.min() * SAMPLES_PER_THERMAL_SPEED)
        if options["collision"] == "boltzmann":
            warn_of_overlap(mixtures, gas_constant, np.linspace(low, high, LEAST_SAMPLES))
        return Sampling(function, low, high, samples)


def sums_of_beams(beams: Iterable[State], gas_constant: float, v: Array) -> Array:
    """F, and the sums of each beam's F times its θ = RT, and times θ²."""
    sums = np.zeros((3, len(v)))
    for beam in beams:
        theta = gas_constant * beam.temperature
        gaussian = np.exp(-0.5 * (v - beam.velocity) ** 2 / theta) / math.sqrt(2 * math.pi * theta)
        sums += np.outer([1, theta, theta**2], beam.density * gaussian)
    return sums


def warn_of_overlap(mixtures: Iterable[Iterable[State]], gas_constant: float, v: Array) -> None:
    """F and G give the other velocities one temperature at each v. Only Boltzmann's operator can
    tell that from beams of several, and first by the fourth moment of those velocities."""
    error = 0.0
    for mixture in mixtures:
        f, f_theta, f_theta_squared = sums_of_beams(mixture, gas_constant, v)
        if f.any():
            held = np.sum(f_theta[f > 0] ** 2 / f[f > 0])
            error = max(error, 1 - held / f_theta_squared.sum())
    if error > OVERLAP_WARNED:
        warn("beams of different temperatures overlap in v, and start there as one Maxwellian in "
             f"the other velocities; the fourth moment of those is off by {error:.2g}")


def checked_beam(beam: State, x: float) -> State:
    if not (all(map(math.isfinite, beam)) and beam.density >= 0 and beam.temperature > 0):
        raise ValueError(f"a beam at x = {x:g} has {beam}; all must be finite, the density not "
                         "negative, and the temperature positive")
    if beam.tangential_velocity != 0:
        raise ValueError("a beam cannot have a tangential_velocity, for F and G do not carry one")
    return beam


class Distribution:
    """Any F and G, which must have died out at the first and the last of the velocities `v`.

    Functions of a point x and an array of velocities need only those two, and the library chooses
    a grid that holds them. Arrays over v, or over x and v, make the evenly spaced `v` the grid."""

    def __init__(self, F: Any, G: Any, v: Any) -> None:
        self.v = as_array("v", v)
        if self.v.ndim != 1 or len(self.v) < 2 or not np.all(np.diff(self.v) > 0):
            raise ValueError("the distribution's v must be two or more velocities that rise")
        self.given = {"F": F, "G": G}
        self.has_arrays = not (callable(F) and callable(G))
        if self.has_arrays and not self.has_nodes(np.linspace(self.v[0], self.v[-1], len(self.v))):
            raise ValueError("F and G as arrays need an evenly spaced v; or give functions")

    def has_nodes(self, nodes: Array) -> bool:
        tolerance = 1e-9 * (self.v[-1] - self.v[0])
        return nodes.shape == self.v.shape and bool(np.all(abs(nodes - self.v) <= tolerance))

    def default_options(self) -> dict[str, object]:
        grid = {"velocity_range": (self.v[0], self.v[-1]), "velocity_nodes": len(self.v)}
        return {"model": "kinetic", **(grid if self.has_arrays else {})}

    def sampling(self, options: Mapping[str, str]) -> Sampling:
        f, g = (self.function_for(name, Mesh.of(options)) for name in "FG")
        samples = len(self.v) if self.has_arrays else max(len(self.v), LEAST_SAMPLES)
        return Sampling(lambda x, v: (f(x, v), g(x, v)), self.v[0], self.v[-1], samples)

    def function_for(self, name: str, mesh: Mesh) -> Callable[[float, Array], Array]:
        given = self.given[name]

        def evaluated(x: float, v: Array) -> Array:
            values = as_array(name, given(x, v.copy()))
            if values.shape != v.shape:
                raise ValueError(f"the initial {name} must return one value for each velocity")
            return values

        if callable(given):
            return evaluated
        table = as_array(name, given)
        if table.shape not in (self.v.shape, (mesh.cells, len(self.v))):
            raise ValueError(f"the initial {name} has the shape {table.shape}; it needs "
                             f"{self.v.shape} or {(mesh.cells, len(self.v))}")

        def looked_up(x: float, v: Array) -> Array:
            if not self.has_nodes(v):
                raise ValueError(
                    "F and G as arrays need their v as the run's velocity grid, but a diffuse "
                    "wall, a vacuum or an option has set another; give functions")
            return np.asarray(table if table.ndim == 1 else table[mesh.cell_at(x)])

        return looked_up
