"""Gas in equilibrium, from numbers, arrays or a function of x."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Mapping, NamedTuple, Union

import numpy as np
import xarray

if TYPE_CHECKING:  # NumPy has this from 1.21 on
    from numpy.typing import NDArray
    Array = NDArray[np.float64]
else:
    Array = np.ndarray

Gas = Union[Mapping[Any, Any], Callable[[float], Mapping[str, float]]]


class State(NamedTuple):
    density: float
    velocity: float
    temperature: float
    tangential_velocity: float


@dataclass(frozen=True)
class Mesh:
    left: float
    right: float
    cells: int

    @staticmethod
    def of(options: Mapping[str, str]) -> Mesh:
        left, right = map(float, options["mesh_range"].split(","))
        return Mesh(left, right, int(float(options["mesh_cells"])))

    @property
    def step(self) -> float:
        return (self.right - self.left) / self.cells

    def centres(self) -> Array:
        return np.asarray(self.left + (np.arange(self.cells) + 0.5) * self.step)

    def cell_at(self, x: float) -> int:
        """The cell with this centre."""
        place = (x - self.left) / self.step - 0.5
        if abs(place - round(place)) > 1e-3:
            raise ValueError(f"the initial arrays are for {self.cells} cells, and this run needs "
                             "another mesh; give a function")
        return round(place)

    def check_centres(self, x: object) -> None:
        given = as_array("x", x)
        if given.shape != (self.cells,) or not np.all(
                abs(given - self.centres()) <= 1e-3 * self.step):
            raise ValueError(f"the initial x must be the centres of the {self.cells} cells; for "
                             "other points give a function, or initial_file")


def as_array(name: str, values: object) -> Array:
    try:
        if values is None or np.iscomplexobj(values):  # type: ignore[arg-type]
            raise TypeError(f"got {values!r}")
        return np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the initial {name} must be real numbers: {error}") from error


def values_in_order(gas: object) -> list[Any]:
    """Those of a State. A Dataset, such as a run's fields, may hold others too."""
    if not isinstance(gas, Mapping):
        raise ValueError("the initial state must map density, temperature and velocity to their "
                         f"values, or be a function of x that returns such a map; got {gas!r}")
    unknown = [] if isinstance(gas, xarray.Dataset) else sorted(set(gas) - {*State._fields, "x"})
    if unknown:
        raise ValueError(f"the initial state has no {unknown[0]!r}, only "
                         f"{', '.join(State._fields)}")
    for name in "density", "temperature":
        if name not in gas:
            raise ValueError(f"the initial state needs its {name}")
    return [gas.get(name, 0.0) for name in State._fields]


def state_function(gas: Gas, mesh: Mesh) -> Callable[[float], State]:
    if callable(gas):
        function = gas
        return lambda x: State(*map(float, values_in_order(function(x))))

    columns = [as_array(*named) for named in zip(State._fields, values_in_order(gas))]
    for name, column in zip(State._fields, columns):
        if column.shape not in ((), (mesh.cells,)):
            raise ValueError(f"the initial {name} has the shape {column.shape}; it needs one "
                             f"value, or one for each of the {mesh.cells} cells")
    if "x" in gas:
        mesh.check_centres(gas["x"])
    if all(column.ndim == 0 for column in columns):
        return lambda x: State(*map(float, columns))
    rows = np.column_stack(np.broadcast_arrays(*columns))
    return lambda x: State(*rows[mesh.cell_at(x)].tolist())
