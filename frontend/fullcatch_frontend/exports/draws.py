"""A run's draws, as CSV for R's posterior package and as NetCDF for ArviZ."""

import io
import re

import numpy as np
from scipy.io import netcdf_file

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_frontend.figures.figure import as_csv


def _reported(fit: Fit) -> dict[str, tuple[Floats, list[int] | None]]:
    """The draws of the result's parameters and series, with each series' years, under names that R accepts."""
    found: dict[str, tuple[Floats, list[int] | None]] = {}
    for key in (*fit.result.parameters, *fit.result.series):
        if key in fit.draws:
            name = re.sub(r"\W+", "_", key, flags=re.ASCII).strip("_")
            while name in found:
                name += "_"
            values = fit.draws[key]
            if key in fit.result.series:
                found[name] = values, [point.year for point in fit.result.series[key]]
            else:
                # The catchability of an index without ages is drawn as a table of one column.
                found[name] = values.reshape(values.shape[:2]), None
    return found


def draws_csv(fit: Fit) -> bytes:
    header, columns = [".chain", ".iteration", ".draw"], []
    for name, (values, years) in _reported(fit).items():
        header += [f"{name}[{year}]" for year in years] if years else [name]
        columns.append(values.reshape(*values.shape[:2], -1))
    table = np.concatenate(columns, axis=2)
    rows = (
        [
            chain + 1,
            i + 1,
            chain * table.shape[1] + i + 1,
            *(float(f"{value:.7g}") for value in table[chain, i].tolist()),
        ]
        for chain, i in np.ndindex(table.shape[:2])
    )
    return as_csv(header, rows).encode()


def draws_netcdf(fit: Fit) -> bytes:
    buffer, reported = io.BytesIO(), _reported(fit)
    with netcdf_file(buffer, "w") as file:

        def coordinate(name: str, labels: list[int]) -> str:
            file.createDimension(name, len(labels))
            file.createVariable(name, "i", (name,))[:] = labels
            return name

        chains, draws = next(iter(reported.values()))[0].shape[:2]
        sample = coordinate("chain", list(range(chains))), coordinate("draw", list(range(draws)))
        for name, (values, years) in reported.items():
            own = (coordinate(f"{name}_year", years),) if years else ()
            file.createVariable(name, "f", sample + own)[:] = values
        file.flush()
        return buffer.getvalue()
