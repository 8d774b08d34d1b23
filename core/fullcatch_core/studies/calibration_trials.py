"""One stock simulated under a model's own assumptions, and where its truth falls among the fit's draws."""

from math import log

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.equations._mid_year_production import surveyed, trajectory
from fullcatch_core.equations._surplus_production import LARGEST_SHARE, next_depletion
from fullcatch_core.models.cohort import simulator as cohort
from fullcatch_core.models.production import simulator as production
from fullcatch_core.models.production.default_priors import default_priors
from fullcatch_core.models.robust_production.settings import RobustSettings
from fullcatch_core.models.survey_only import simulator as survey_only
from fullcatch_core.priors._positive import Lognormal
from fullcatch_core.studies import cook_trials
from fullcatch_core.studies.measures import rank
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial, without
from fullcatch_core.summaries._surplus import size_warnings

_YEARS = np.arange(2002, 2026)
_BOUNDED = (_YEARS >= 2010) & (_YEARS <= 2019)
# The defaults for K and the fleet's q depend on the data, so nothing can be drawn from them. These stand in.
_PRIORS = {name: prior for name, prior in default_priors(1, "medium", None) if name != "q"} | {
    "K": Lognormal(median=100_000, sd=0.5),
    "effort_q": Lognormal(median=0.15, sd=0.5),
}
# A label, and the draws and the truth of what it names.
Compared = dict[str, tuple[Floats, float]]


def _draw(names: tuple[str, ...], rng: np.random.Generator) -> Json:
    return {name: float(_PRIORS[name].draw(rng, 1)[0]) for name in names}


def _surplus(fit: Fit, drawn: Json, biomass: Floats, last_harvest_rate: float) -> Compared:
    return {
        "r": (fit.draws["r"], drawn["r"]),
        "K": (fit.draws["K"], drawn["K"]),
        "MSY": (fit.draws["msy"], drawn["r"] * drawn["K"] / 4),
        "Last B/Bmsy": (fit.draws["b_over_bmsy"][..., -2], 2 * biomass[-2] / drawn["K"]),
        "Last F/Fmsy": (fit.draws["f_over_fmsy"][..., -1], last_harvest_rate / (drawn["r"] / 2)),
    }


def _bounded_catch(fit: Fit, catch: Floats, years: Ints, rng: np.random.Generator) -> Compared:
    one = rng.choice(years)
    return {
        "Catch in a bounded year": (fit.draws["catch"][..., one], catch[one]),
        "Total bounded catch": (fit.draws["catch"][..., years].sum(axis=-1), catch[years].sum()),
    }


def _production_stock(case: Json, rng: np.random.Generator) -> tuple[production.Simulation, Json]:
    """Drawn again while a catch takes more of the stock than the model allows."""
    while True:
        drawn = _draw(("r", "K", "initial_depletion", "process_sd", "index_sd"), rng)
        if case["effort"]:
            effort = np.interp(_YEARS, _YEARS[[0, 11, -1]], rng.uniform([0.2, 1, 0.5], [0.6, 2, 1.5]))
            drawn |= _draw(("effort_q", "effort_sd"), rng)
        else:
            steps = _draw(("walk_scale",), rng)["walk_scale"] * rng.standard_t(4, len(_YEARS))
            effort = np.exp(rng.uniform(log(0.01), log(0.5)) + steps.cumsum())
            drawn |= {"effort_q": 1.0, "effort_sd": 0.0}
        # Censoring favours no catch within the bounds, which is so if the log multiplier is uniform.
        landed = np.exp(-rng.uniform(0, log(2), len(_YEARS)) * _BOUNDED)
        stock = production.simulate(production.Scenario(effort, landed, int(_YEARS[0]), **drawn), rng)
        biomass = stock.biomass[:-1]
        grown = drawn["K"] * next_depletion(biomass / drawn["K"], 0, drawn["r"], 2)
        # The simulator itself caps the harvest at 0.9, and B/K at 0.001, and the model does neither.
        uncapped = (stock.catch < 0.899 * biomass).all() and stock.biomass.min() > 0.0011 * drawn["K"]
        if uncapped and (stock.catch < LARGEST_SHARE * grown).all():
            return stock, drawn


def _production(case: Json, rng: np.random.Generator) -> tuple[Fit, Compared]:
    stock, drawn = _production_stock(case, rng)
    settings = {
        "model": "production",
        "bounds": [{"from": 2010, "to": 2019, "upper": case["upper"]}],
        "priors": {} if case.get("defaults") else _PRIORS,
    }
    fit = fit_trial(stock.data if case["effort"] else without(stock.data, "effort"), settings, rng)
    compared = _surplus(fit, drawn, stock.biomass, stock.catch[-1] / stock.biomass[-2])
    return fit, compared | _bounded_catch(fit, stock.catch, np.flatnonzero(_BOUNDED), rng)


def _late_survey(case: Json, rng: np.random.Generator) -> tuple[Fit, Compared]:
    """One stock, fished down in its first 18 years and steady in the 20 that are surveyed. Only the noise varies."""
    effort = np.interp(range(45), [0, 4, 12, 18, 44], [0.5, 3.2, 3.0, 0.9, 1.2])
    scenario = production.Scenario(effort, first_year=1981)
    stock, surveyed_years = production.simulate(scenario, rng), np.arange(2006, 2026)
    series = [
        yearly_series("landings", "Landings", stock.years, stock.catch),
        yearly_series(
            "index", "Survey", surveyed_years, stock.data.by_year("index", surveyed_years), timing=0
        ),
    ]
    fit = fit_trial(StockData(series=series), {"model": "production"}, rng)
    truth = {"r": scenario.r, "K": scenario.K}
    return fit, _surplus(fit, truth, stock.biomass, stock.catch[-1] / stock.biomass[-2])


def _robust(case: Json, rng: np.random.Generator) -> tuple[Fit, Compared]:
    """The catches are chosen first, as the model takes them as given. A stock that they empty is drawn again."""
    catch = np.interp(_YEARS, _YEARS[[0, 8, 14, -1]], rng.uniform([1, 10, 8, 3], [5, 16, 14, 9]) * 1000)
    path = np.array([np.nan])
    while np.isnan(path).any():
        drawn = _draw(("r", "K", "index_sd"), rng)
        path = trajectory(drawn["r"], drawn["K"], 1.0, catch)
    outliers = outliers_of(RobustSettings())
    assert outliers
    errors = drawn["index_sd"] * outliers.draw(rng, catch.shape)
    index = surveyed(path, np.arange(len(catch)), 0.5) * np.exp(errors)
    series = [
        yearly_series("landings", "Landings", _YEARS, catch),
        yearly_series("index", "CPUE", _YEARS, index, timing=0.5),
    ]
    settings = {
        "model": "robust-production",
        "priors": {name: _PRIORS[name] for name in drawn},
        "draws": 1000,
    }
    fit = fit_trial(StockData(series=series), settings, rng)
    biomass = drawn["K"] * path
    return fit, _surplus(fit, drawn, biomass, catch[-1] / biomass[-2:].mean())


def _cohort(case: Json, rng: np.random.Generator) -> tuple[Fit, Compared]:
    stock = cohort.simulate(cohort.Scenario("A"), rng)
    bounds = [{"from": 1985, "to": 1992, "upper": case["upper"]}]
    fit = fit_trial(stock.data, {"model": "cohort", "bounds": bounds, "fbar_ages": [7, 11]}, rng)
    bounded = np.flatnonzero((stock.years >= 1985) & (stock.years <= 1992))
    fbar, one = stock.fishing[:, 5:10].mean(axis=1), rng.choice(bounded)
    return fit, {
        "Last SSB": (fit.draws["ssb"][..., -1], stock.ssb[-1]),
        "Last Fbar": (fit.draws["fbar"][..., -1], fbar[-1]),
        "Last recruitment": (fit.draws["recruitment"][..., -1], stock.numbers[-1, 0]),
        "SSB in a bounded year": (fit.draws["ssb"][..., one], stock.ssb[one]),
        "Fbar in a bounded year": (fit.draws["fbar"][..., one], fbar[one]),
    } | _bounded_catch(fit, stock.catch, bounded, rng)


def _survey_only(case: Json, rng: np.random.Generator) -> tuple[Fit, Compared]:
    """Cook's priors for the surveys and the first F allow absurd stocks, so both sides use narrower ones."""
    sd = Lognormal(median=0.3, sd=0.3)
    surveys = tuple(
        survey_only.SurveyDesign(name, timing, 0.05, rng.uniform(0, 3), rng.uniform(1, 3), sd.draw(rng, 6))
        for name, timing in (("Spring", 0.15), ("Autumn", 0.8))
    )
    scenario = survey_only.Scenario(
        cook_trials.fishing_walk(len(_YEARS), rng),
        first_year=int(_YEARS[0]),
        surveys=surveys,
        **cook_trials.fleet_and_mortality(rng),
    )
    stock = survey_only.simulate(scenario, rng)
    ranges = {"a50": (0, 3), "survey_range": (1, 3), "log_first_f": (-1.2, 0)}
    priors: Json = {
        name: {"distribution": "uniform", "lower": a, "upper": b} for name, (a, b) in ranges.items()
    }
    settings = cook_trials.SETTINGS | {"calibration": [2002, 2009], "priors": priors | {"index_sd": sd}}
    fit, truth = fit_trial(stock.data, settings, rng), cook_trials.truth_of(stock)
    labels = {"fbar": "Fbar", "ssb_over_mean": "SSB over its mean", "catch": "catch"}
    one = rng.integers(len(_YEARS))
    return fit, {
        f"{when} {label}": (fit.draws[key][..., year], truth[key][year])
        for when, year in (("Last", -1), ("Any year's", one))
        for key, label in labels.items()
    }


_MODELS = {
    "production": _production,
    "late-survey": _late_survey,
    "cohort": _cohort,
    "survey-only": _survey_only,
    "robust-production": _robust,
}


def trial(case: Json, rng: np.random.Generator) -> Json:
    fit, compared = _MODELS[case["model"]](case, rng)
    return {
        "converged": fit.result.converged,
        "ranks": {label: rank(draws, truth) for label, (draws, truth) in compared.items()},
        "pressed": any(year.presses == "upper" for year in fit.result.catch_record),
        "vague": bool(size_warnings(fit.draws["msy"])) if "msy" in fit.draws else None,
    }
