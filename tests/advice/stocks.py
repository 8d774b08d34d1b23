"""Assessed stocks for the tests of advice: the published cases, and simulated ones."""

import json
from functools import cache

import numpy as np

from fullcatch import read
from fullcatch_core import engine
from fullcatch_core.data.series import StockData, age_series
from tests.shared_data import shared


def case_file(name, file):
    return json.loads(shared(f"advice/{name}/{file}.json").read_text(encoding="utf-8"))


@cache
def published_data(name):
    return read(shared(f"advice/{name}")).data


def published(name):
    settings = {"model": "given", "fbar_ages": case_file(name, "settings")["fbar_ages"]}
    return engine.prepare(published_data(name), settings).history


def within_tolerance(found, expected):
    allowed = expected.get("abs") or expected["rel"] * abs(expected["value"])
    return abs(found - expected["value"]) <= allowed


AGES = np.arange(1, 9)
WEIGHT = 5 * (1 - np.exp(-0.3 * AGES)) ** 3
MATURITY = np.array([0, 0.2, 0.6, 1, 1, 1, 1, 1])
SELECTIVITY = np.array([0.1, 0.5, 1, 1, 1, 1, 1, 1])
M = 0.2


def per_recruit(f, landed=1.0, m_before=0.0, f_before=0.0):
    """Landings and SSB per recruit, by following a cohort for 400 years."""
    alive, landings, ssb = 1.0, 0.0, 0.0
    for age in np.minimum(np.arange(400), len(AGES) - 1):
        own = f * SELECTIVITY[age]
        ssb += alive * np.exp(-m_before * M - f_before * own) * WEIGHT[age] * MATURITY[age]
        share = np.broadcast_to(landed, len(AGES))[age]
        landings += alive * own / (own + M) * (1 - np.exp(-own - M)) * WEIGHT[age] * share
        alive *= np.exp(-own - M)
    return landings, ssb


GIVEN = {"model": "given", "fbar_ages": [3, 6]}


def simulated(*args, **options):
    return engine.prepare(simulated_data(*args, **options), GIVEN).history


def simulated_data(curve, sigma=0.0, seed=0, landed=1.0, m_before=0.0, f_before=0.0, years=40, peak_f=0.9):
    """A stock that is fished down and recovers. `curve` gives median recruits from SSB."""
    rng = np.random.default_rng(seed)
    f = np.interp(np.arange(years), [0, years / 2, years - 1], [0.05, peak_f, 0.15])[:, None] * SELECTIVITY
    numbers = np.empty_like(f)
    numbers[0] = 1000 * np.exp(-M * (AGES - 1))
    for year in range(1, years):
        ssb = numbers[year - 1] * np.exp(-m_before * M - f_before * f[year - 1]) @ (WEIGHT * MATURITY)
        left = numbers[year - 1] * np.exp(-f[year - 1] - M)
        numbers[year] = [curve(ssb) * rng.lognormal(0, sigma), *left[:-2], left[-2:].sum()]
    tables = {"stock_numbers": numbers, "fishing_mortality": f, "natural_mortality": M, "maturity": MATURITY}
    tables |= {"stock_weight": WEIGHT, "catch_weight": WEIGHT, "landing_fraction": landed}
    tables |= {"f_before_spawning": f_before, "m_before_spawning": m_before}
    units = {"stock_numbers": "thousands", "stock_weight": "kg", "catch_weight": "kg"}
    labels = 1981 + np.arange(years), AGES.tolist()
    return StockData(
        series=[
            age_series(kind, kind, *labels, np.broadcast_to(table, f.shape), unit=units.get(kind))
            for kind, table in tables.items()
        ]
    )
