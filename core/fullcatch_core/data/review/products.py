"""The sum over ages of catch numbers times weights, which should be close to the landings."""

from collections.abc import Iterator
from math import isfinite, log10
from statistics import median

from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data._fleets import (
    FATES,
    NUMBERS_KIND,
    SHARED_WEIGHT_KIND,
    TOTAL_KIND,
    WEIGHT_KIND,
    fleet_of,
    title_of,
)
from fullcatch_core.data.review.concern import Check, Concern, axis_label, line, rows_of
from fullcatch_core.data.series import StockData
from fullcatch_core.data.units import fish_per_unit, grams_per_unit
from fullcatch_core.wording import number, year_list

TOLERANCE = 0.1


def sum_of_products(data: StockData) -> Iterator[Concern]:
    if not data.find("landings_at_age"):
        yield from _against_landings(data)
        return
    for fate in FATES:
        tables = data.of_kind(NUMBERS_KIND[fate])
        totals = {fleet_of(one): one for one in data.of_kind(TOTAL_KIND[fate])}
        weights = {fleet_of(one): one for one in data.of_kind(WEIGHT_KIND[fate])}
        shared = data.find(SHARED_WEIGHT_KIND[fate]) or data.find("catch_weight")
        for table in (table for table in tables if fleet_of(table) in totals):
            own = {
                "landings": totals[fleet_of(table)],
                "catch_at_age": table,
                "catch_weight": weights.get(fleet_of(table), shared),
            }
            part = StockData(
                series=[one.model_copy(update={"kind": kind}) for kind, one in own.items() if one]
            )
            for concern in _against_landings(part):
                message = (
                    f"{title_of(table)}: {concern.message.replace('the landings', f'the yearly {fate}')}"
                )
                yield concern.model_copy(update={"message": message})
    if not data.find("fleet_landings") and not any(map(holds_proportions, data.of_kind("landings_at_age"))):
        yield from _against_landings(data)


def _against_landings(data: StockData) -> Iterator[Concern]:
    landings, numbers = data.find("landings"), data.find("catch_at_age")
    weights = data.find("catch_weight")
    if not (landings and numbers and weights) or holds_proportions(numbers) or fish_per_unit(landings):
        return
    reported = {year: row[None] for year, row in rows_of(landings).items() if row.get(None)}
    # Landings may or may not count discards, so either total that agrees with them will do.
    candidates = [(weights, _products(data, landed_only=False))]
    if data.find("landing_fraction"):
        candidates.append((data.find("landing_weight") or weights, _products(data, landed_only=True)))
    if thrown := [one for one in data.of_kind("discards") if one.unit == landings.unit or not one.unit]:
        added = {year: sum(rows_of(one).get(year, {}).get(None, 0) for one in thrown) for year in reported}
        whole = candidates[0][1]
        candidates.append(
            (weights, {y: whole[y] * reported[y] / (reported[y] + added[y]) for y in whole if y in added})
        )
    results = []
    for weight, products in candidates:
        ratios = {
            y: ratio for y in products if y in reported and 0 < (ratio := products[y] / reported[y]) < 1e100
        }
        if not ratios or min(ratios.values()) < 1e-100:
            continue
        fish, grams, landed_grams = fish_per_unit(numbers), grams_per_unit(weight), grams_per_unit(landings)
        stated = fish * grams / landed_grams if fish and grams and landed_grams else None
        scale = stated or 1000.0 ** -round(log10(median(ratios.values())) / 3)
        off = [year for year, ratio in ratios.items() if abs(ratio * scale - 1) > TOLERANCE]
        results.append((off, {year: ratio * scale for year, ratio in ratios.items()}, stated))
    if not results:
        return
    off, ratios, stated = min(results, key=lambda result: len(result[0]))
    if not off:
        return
    typical = median(ratios.values())
    worst = max(off, key=lambda year: abs(log10(ratios[year])))
    check: Check = "sum_of_products"
    if abs(log10(typical)) > 2.5:
        check = "unit_slip"
        message = (
            f"Catch numbers times weights come to {number(typical, 2)} times the landings. One of the units "
            f"({numbers.unit}, {weights.unit}, {landings.unit}) is probably wrong by a factor of 1,000."
        )
    else:
        message = (
            f"Catch numbers times weights differ from the landings by over {TOLERANCE:.0%} "
            f"in {year_list(off)}. In {worst} they come to {ratios[worst]:.0%} of the landings. "
            "Check both for those years."
        )
        message += (
            "" if stated else " Not every unit is stated, so they are compared at the nearest power of 1,000."
        )
    yield Concern(
        check=check,
        message=message,
        title="Sum of products against landings",
        y_label=axis_label(landings),
        log_scale=check == "unit_slip",
        lines=[
            line("Landings", reported),
            line("Numbers × weights", {year: ratio * reported[year] for year, ratio in ratios.items()}),
        ],
        flagged_years=off,
    )


def _products(data: StockData, *, landed_only: bool) -> dict[int, float]:
    """For the years in which every age that was caught has a weight."""
    factors = [data.find("catch_weight")]
    if landed_only:
        factors = [data.find("landing_weight") or factors[0], data.find("landing_fraction")]
    tables = [rows_of(factor) for factor in factors if factor]
    numbers = data.find("catch_at_age")
    products = {}
    for year, row in rows_of(numbers).items() if numbers else ():
        total = 0.0
        for age, count in row.items():
            for table in tables if count else ():
                count *= table.get(year, {}).get(age, float("nan"))
            total += count
        if isfinite(total):
            products[year] = total
    return products
