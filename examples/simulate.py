"""Writes the simulated stocks of the manual: `python examples/simulate.py`."""

import io
import zipfile
from pathlib import Path

import numpy as np

from fullcatch_core.data.export.lowestoft import lowestoft_zip
from fullcatch_core.data.series import StockData
from fullcatch_core.models.production import simulator as production
from fullcatch_core.models.state_space import _simulator as by_age

HIDDEN = (2001, 2008)


def haddock() -> dict[str, str]:
    """Lowestoft files, with five figures to a value and without the true catch."""
    data = by_age.simulate(by_age.Scenario(hidden=HIDDEN), np.random.default_rng(1)).data
    stock = data.model_dump()
    stock["series"] = [one for one in stock["series"] if one["kind"] != "true_catch"]
    for point in (point for one in stock["series"] for point in one["values"]):
        point["value"] = float(f"{point['value']:.5g}")
    with zipfile.ZipFile(io.BytesIO(lowestoft_zip(StockData.model_validate(stock)))) as files:
        names = [name for name in files.namelist() if name.endswith(".dat")]
        return {f"haddock/{name}": f"Simulated haddock: {files.read(name).decode()}" for name in names}


def albacore() -> dict[str, str]:
    years = np.arange(1967, 1990)
    effort = np.interp(years, [1967, 1980, 1989], [0.5, 2.8, 2])
    data = production.simulate(production.Scenario(effort, first_year=1967), np.random.default_rng(0)).data
    rows = zip(years, data.by_year("landings", years), data.by_year("index", years), strict=True)
    lines = [
        "Simulated albacore",
        "year,catch,cpue",
        *(f"{year},{catch:.0f},{index:.2f}" for year, catch, index in rows),
    ]
    return {"albacore.csv": "\n".join(lines) + "\n"}


if __name__ == "__main__":
    for name, text in (haddock() | albacore()).items():
        path = Path(__file__).parent / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
