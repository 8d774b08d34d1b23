"""The reference cases of SAM and CCAM as plain arrays, made without the product's own preparation."""

import json
from dataclasses import replace
from functools import cache

import numpy as np

from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.data.series import StockData
from fullcatch_core.models.state_space._arrays import (
    Errors,
    Fleet,
    Multiplier,
    StockArrays,
    Survey,
    first_years,
)
from tests.shared_data import shared

SAM_CASES = ["north-sea-cod-default", "north-sea-cod-scaled", "blue-whiting", "nea-mackerel", "wbss-herring"]
CCAM_CASES = ["canadian-mackerel", "canadian-mackerel-published"]


def stored(case, name):
    return json.loads(shared(f"state-space-references/{case}/{name}.json").read_text(encoding="utf-8"))


@cache
def stock(folder):
    return StockData(series=read(sources_from_paths([str(shared(folder))])).series)


def span(pair):
    return list(range(pair[0], pair[1] + 1))


def groups(sets, ages):
    return np.array([next((i for i, members in enumerate(sets) if age in members), -1) for age in ages])


def errors(fleet, ages):
    distances = groups(fleet["distance_groups"], ages[:-1]) if "distance_groups" in fleet else None
    return Errors(groups(fleet["sd_groups"], ages), distances)


def survey(data, fleet, years, ages):
    series = data.find("index", fleet["name"])
    if fleet["kind"] == "ssb-index":
        one, covers = np.zeros(1, int), np.ones((1, len(ages)), bool)
        return Survey(fleet["name"], series.by_year(years)[:, None], covers, 0, one, Errors(one), of_ssb=True)
    own = span(fleet["ages"])
    covers = np.equal.outer(own, ages)
    covers[-1] |= fleet["oldest_is_plus_group"] & (np.array(ages) > own[-1])
    shared_q = groups(fleet["catchability_groups"], own)
    return Survey(
        fleet["name"],
        series.by_year_and_age(years, own),
        covers,
        fleet["timing"],
        shared_q,
        errors(fleet, own),
    )


def problem(case):
    settings = stored(case, "settings")
    data, years, ages = stock(settings["data"]), span(settings["years"]), span(settings["ages"])

    def table(kind):
        if kind in settings:
            return np.full((len(years), len(ages)), float(settings[kind]))
        return data.find(kind).by_year_and_age(years, ages)

    none, all_years = np.full(len(years), np.nan), np.ones(len(years), bool)
    catch = next(fleet for fleet in settings["fleets"] if fleet["name"] == "catch")
    common = {
        "name": "catch",
        "catch": table("catch_at_age"),
        "weight": table("catch_weight"),
        "is_open": all_years,
    }
    if catch["kind"] == "composition":
        bounds = settings.get("catch_bounds") or {
            e: data.by_year(f"catch_{e}", years) for e in ("lower", "upper")
        }
        fleet = Fleet(
            **common,
            errors=errors(catch, ages[:-1]),
            f_groups=groups(settings["selectivity_groups"], ages),
            f_sd_groups=np.zeros(len(ages), int),
            total_lower=np.array(bounds["lower"]),
            total_upper=np.array(bounds["upper"]),
            separable=True,
            composition=True,
        )
    else:
        fleet = Fleet(
            **common,
            errors=errors(catch, ages),
            f_groups=groups(settings["f_state_groups"], ages),
            f_sd_groups=groups(settings["f_sd_groups"], ages),
            total_lower=none,
            total_upper=none,
            f_correlation=settings["f_correlation"],
        )
    scaled, zeros = (
        groups([[year] for year in settings.get("scaled_catch_years", [])], years),
        np.zeros(len(years)),
    )
    return StockArrays(
        ages[0],
        True,
        *map(
            table, ("natural_mortality", "stock_weight", "maturity", "f_before_spawning", "m_before_spawning")
        ),
        fbar_ages=np.isin(ages, span(settings["fbar_ages"])),
        fleets=(fleet,),
        surveys=tuple(survey(data, f, years, ages) for f in settings["fleets"] if "index" in f["kind"]),
        n_sd_groups=groups(settings["n_sd_groups"], ages),
        recruitment=settings["recruitment"],
        multipliers=(Multiplier("all", ("catch",), zeros, zeros, scaled),),
    )


def peeled(full, count):
    """Without each fleet's own last years."""

    def cut(table):
        last = np.flatnonzero(~np.isnan(table).all(1))[-1]
        return np.where(np.arange(len(table))[:, None] > last - count, np.nan, table)

    fleets = tuple(replace(fleet, catch=cut(fleet.catch)) for fleet in full.fleets)
    surveys = tuple(replace(survey, index=cut(survey.index)) for survey in full.surveys)
    return first_years(replace(full, fleets=fleets, surveys=surveys), full.years - count)


def parameter_name(stored_parameter):
    """Our name for the vector that holds one of a reference fit's parameters."""
    name, fleet = stored_parameter["name"], stored_parameter.get("fleet")
    return {
        "log_catchability": f"log_catchability/{fleet}",
        "log_sd_observation": "log_sd/catch/catch" if fleet == "catch" else f"log_sd/index/{fleet}",
        "log_distance": "log_distance/catch/catch" if fleet == "catch" else f"log_distance/index/{fleet}",
        "log_sd_n": "log_sd_n",
        "recruitment_log_a": "log_alpha",
        "recruitment_log_b": "log_beta",
        "log_catch_scale": "log_catch_scale/all",
    }.get(name, f"{name}/catch")


def reference_parameters(case, field="estimate"):
    found = {}
    for parameter in stored(case, "fit")["parameters"]:
        found.setdefault(parameter_name(parameter), []).append(parameter[field])
    return {name: np.array(values) for name, values in found.items()}
