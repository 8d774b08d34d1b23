import numpy as np
import pytest

from fullcatch_core.models.production.simulator import Scenario, simulate


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with the examples' albacore.csv. Its stock is simulated, so that they always run."""
    years = np.arange(1967, 1990)
    effort = np.interp(years, [1967, 1980, 1989], [0.5, 2.8, 2])
    data = simulate(Scenario(effort, first_year=1967), np.random.default_rng(0)).data
    rows = zip(years, data.by_year("landings", years), data.by_year("index", years), strict=True)
    lines = ["year,catch,cpue", *(f"{year},{catch:.0f},{index:.2f}" for year, catch, index in rows)]
    (tmp_path / "albacore.csv").write_text("\n".join(lines))
    monkeypatch.chdir(tmp_path)
    return tmp_path
