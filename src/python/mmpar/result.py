"""What a run gives, copied from the library. Names, units and sizes are the library's."""
from __future__ import annotations

import json
from ctypes import memmove
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Sequence

import numpy as np
import xarray

from .initial_state import Array
from .library import MmparDataset, MmparResults, MmparSnapshot


@dataclass(frozen=True)
class Result:
    """docs/output.md lists the keys and the fields. Each field has the attribute `units`."""
    summary: dict[str, Any] = field(repr=False)  # as summary.json
    fields: xarray.Dataset  # the snapshots, over time and x
    probes: xarray.Dataset | None = field(repr=False)  # with output_probes: over time and x too
    directory: Path | None  # with output


class Field(NamedTuple):
    """In the form that xarray takes for a variable."""
    dimensions: tuple[str, ...]
    values: Array
    attributes: dict[str, str]


def copy_fields(datasets: Sequence[MmparDataset]) -> dict[str, Field]:
    fields = {}
    for dataset in datasets:
        values = np.empty((dataset.rows, dataset.columns) if dataset.columns else dataset.rows)
        memmove(values.ctypes.data, dataset.values, values.nbytes)
        dimensions = tuple(name.decode() for name in dataset.dimensions if name)
        units = {"units": dataset.units.decode()} if dataset.units else {}
        fields[dataset.name.decode()] = Field(dimensions, values, units)
    return fields


def fields_of(snapshot: MmparSnapshot) -> dict[str, Field]:
    """Those of the kinetic cells alone get zeros in the others, so that all times have one x."""
    fields = copy_fields(snapshot.datasets[:snapshot.dataset_count])
    if fields.pop("kinetic_x", None):
        is_kinetic = fields["h"].values > 0
        for name, (dimensions, values, attributes) in fields.items():
            if dimensions[0] == "kinetic_x":
                everywhere = np.zeros((len(is_kinetic), *values.shape[1:]))
                everywhere[is_kinetic] = values
                fields[name] = Field(("x", *dimensions[1:]), everywhere, attributes)
    return fields


def series_of(snapshots: Sequence[MmparSnapshot]) -> xarray.Dataset:
    """A field is NaN at the times whose snapshots lack it."""
    series = [fields_of(snapshot) for snapshot in snapshots]
    coordinates = {"time": Field(("time",), np.array([s.time for s in snapshots]), {"units": "s"}),
                   "step": Field(("time",), np.array([s.step for s in snapshots]), {"units": "1"})}
    latest = {name: one for fields in series for name, one in fields.items()}
    variables = {}
    for name, last in latest.items():
        if name == "x" or "x" not in last.dimensions:
            coordinates[name] = last
            continue
        values = np.full((len(series), *last.values.shape), np.nan)
        for row, fields in zip(values, series):
            if name in fields:
                row[...] = fields[name].values
        variables[name] = Field(("time", *last.dimensions), values, last.attributes)
    return xarray.Dataset(variables, coordinates)


def probes_of(columns: dict[str, Field]) -> xarray.Dataset:
    """The columns have a row for each step and probe."""
    time, x = columns.pop("time"), columns.pop("x")
    points = np.count_nonzero(time.values == time.values[0])
    return xarray.Dataset({name: Field(("time", "x"), values.reshape(-1, points), attributes)
                           for name, (_, values, attributes) in columns.items()},
                          {"time": Field(("time",), time.values[::points], time.attributes),
                           "x": Field(("x",), x.values[:points], x.attributes)})


def result_of(results: MmparResults, directory: Path | None) -> Result:
    columns = copy_fields(results.probe_columns[:results.probe_column_count])
    return Result(json.loads(results.summary),
                  series_of(results.snapshots[:results.snapshot_count]),
                  probes_of(columns) if columns else None, directory)
