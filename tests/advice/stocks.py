"""Assessed stocks for the tests of advice: the published cases, and simulated ones."""

import json

import numpy as np

from fullcatch_core.advice._assessed import AssessedStock, Biology
from tests.shared_data import shared


def case_file(name, file):
    return json.loads(shared(f"advice/{name}/{file}.json").read_text(encoding="utf-8"))


def published(name):
    folder = shared(f"advice/{name}")

    def table(file, default=None):
        path = folder / f"{file}.csv"
        return np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:] if path.exists() else default

    settings, numbers, weight = case_file(name, "settings"), table("numbers_at_age"), table("catch_weight")
    years = np.loadtxt(folder / "f_at_age.csv", delimiter=",", skiprows=1)[:, 0].astype(int)
    biology = Biology(
        stock_weight=table("stock_weight"),
        maturity=table("maturity"),
        catch_weight=weight,
        landings_weight=table("landings_weight", weight),
        landed_fraction=table("landed_fraction", np.ones_like(weight)),
        f_before_spawning=np.zeros_like(weight),
        m_before_spawning=np.zeros_like(weight),
    )
    ages = settings["recruitment_age"] + np.arange(numbers.shape[1])
    states = numbers[None], table("f_at_age")[None], table("natural_mortality")[None]
    return AssessedStock(years, ages, True, tuple(settings["fbar_ages"]), *states, biology)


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


def simulated(curve, sigma=0.0, seed=0, landed=1.0, m_before=0.0, f_before=0.0, years=40, peak_f=0.9):
    """A stock that is fished down and recovers. `curve` gives median recruits from SSB."""
    rng = np.random.default_rng(seed)
    f = np.interp(np.arange(years), [0, years / 2, years - 1], [0.05, peak_f, 0.15])[:, None] * SELECTIVITY
    numbers = np.empty_like(f)
    numbers[0] = 1000 * np.exp(-M * (AGES - 1))
    for year in range(1, years):
        ssb = numbers[year - 1] * np.exp(-m_before * M - f_before * f[year - 1]) @ (WEIGHT * MATURITY)
        left = numbers[year - 1] * np.exp(-f[year - 1] - M)
        numbers[year] = [curve(ssb) * rng.lognormal(0, sigma), *left[:-2], left[-2:].sum()]
    tables = (WEIGHT, MATURITY, WEIGHT, WEIGHT, landed, f_before, m_before)
    biology = Biology(*(np.broadcast_to(one, f.shape) for one in tables))
    states = numbers[None], f[None], np.full_like(f, M)[None]
    return AssessedStock(1981 + np.arange(years), AGES, True, (3, 6), *states, biology)
