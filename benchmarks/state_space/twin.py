"""Hands a stock and its peels to the TMB twin."""

import shutil
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent


def in_r(values):
    values = np.asarray(values)
    numbers = f"c({', '.join(repr(float(value)) for value in values.ravel('F'))})"
    return f"matrix({numbers}, {len(values)})" if values.ndim == 2 else numbers


def as_list(stock):
    [fleet], rows, first_q = stock.fleets, [], 0
    rows += [(y, 0, a, 0, np.log(fleet.catch[y, a])) for y, a in np.argwhere(fleet.catch > 0)]
    for number, survey in enumerate(stock.surveys, 1):
        age, q = survey.covers.argmax(1), first_q + survey.catchability_groups
        rows += [
            (y, number, age[c], q[c], np.log(survey.index[y, c])) for y, c in np.argwhere(survey.index > 0)
        ]
        first_q = q.max() + 1
    parts = dict(zip(("year", "fleet", "age", "catchability", "observed"), np.array(rows).T, strict=True)) | {
        "m": stock.natural_mortality,
        "spawning_weight": stock.maturity * stock.stock_weight,
        "f_before": stock.f_before_spawning,
        "m_before": stock.m_before_spawning,
        "f_state": fleet.f_groups,
        "in_fbar": stock.fbar_ages,
        "timing": [0, *(survey.timing for survey in stock.surveys)],
    }
    return "list(" + ",\n".join(f"{name} = {in_r(values)}" for name, values in parts.items()) + ")"


def command(folder, stocks, repeats):
    """With no repeats it fits once and prints nothing. The first run in a folder compiles."""
    if not (folder / "twin.cpp").exists():
        shutil.copy(HERE / "twin.cpp", folder)
    (folder / "stocks.R").write_text("list(" + ",\n".join(map(as_list, stocks)) + ")\n")
    return ["Rscript", str(HERE / "twin.R"), str(folder), str(repeats)]
