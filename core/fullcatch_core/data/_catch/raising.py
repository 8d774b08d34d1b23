"""Between numbers at age and yearly totals: the factor that links them, and proportions raised to a total."""

from math import log10

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch.gaps import from_nearest_years, ratio
from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data._catch.tables import CatchTables, Share
from fullcatch_core.data._fleets import title_of
from fullcatch_core.data.units import fish_per_unit, grams_per_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

_THOUSAND, _KG, _TONNE = 1e3, 1e3, 1e6


def stated_scale(catch: CatchTables) -> float | None:
    """Totals in one unit of numbers × weights, if every unit is stated. With no yearly series, tonnes."""
    fish = fish_per_unit(catch.first_numbers) if catch.first_numbers else _THOUSAND
    if catch.in_numbers:
        whole = fish_per_unit(catch.first_total) if catch.first_total else fish
        return fish / whole if fish and whole else None
    grams = grams_per_unit(catch.first_weights) if catch.first_weights else None
    whole = grams_per_unit(catch.first_total) if catch.first_total else _TONNE
    return fish * grams / whole if fish and grams and whole else None


def set_scale(catch: CatchTables) -> bool:
    """From the units, or else the power of 1,000 that best matches a total. False if it is only assumed."""
    if stated := stated_scale(catch):
        catch.scale = stated
        return True
    if not catch.first_total or not catch.ages:
        return True
    counted = [s for s in catch.shares if s.numbers is not None and not holds_proportions(s.numbers_from[0])]
    pairs = [(catch.amount(s.numbers, s.weights), s.total) for s in counted if s.total is not None]
    for fate in {share.fate for share in counted} if not pairs else ():
        totals = [share.total for share in catch.of(fate) if share.total is not None]
        amounts = [catch.amount(s.numbers, s.weights) for s in counted if s.fate == fate]
        pairs += [(np.nansum(amounts, axis=0), np.nansum(totals, axis=0))] if totals else []
    ratios = np.concatenate([[], *(ratio(total, amount) for amount, total in pairs)])
    if (usable := (ratios > 1e-100) & (ratios < 1e100)).any():
        catch.scale = 1000.0 ** round(log10(np.median(ratios[usable])) / 3)
        return True
    fish = (catch.first_numbers and fish_per_unit(catch.first_numbers)) or _THOUSAND
    grams = (catch.first_weights and grams_per_unit(catch.first_weights)) or _KG
    whole = fish_per_unit(catch.first_total)
    catch.scale = fish / whole if whole else fish * grams / (grams_per_unit(catch.first_total) or _TONNE)
    return False


def raised(catch: CatchTables, composition: Floats, weights: Floats | None, total: Floats) -> Floats:
    """n = p · total / Σ p·w: the numbers with this age composition that come to `total`."""
    amount = catch.amount(composition, None if weights is None else from_nearest_years(weights))
    return np.where(total[:, None] == 0, 0, composition * ratio(total, amount)[:, None])


def raise_proportions(
    catch: CatchTables, share: Share, total: Floats | None, counted: Floats | None = None
) -> None:
    """`counted` is the fraction at each age that `total` covers, where that is not all."""
    assert share.numbers is not None
    series, title = share.numbers_from[0], title_of(share.numbers_from[0])
    if total is None or (share.weights is None and not catch.in_numbers):
        lacking = "yearly total" if total is None else "weights at age"
        cause = f"it holds proportions at age, and the stock has no {lacking} to raise them to numbers with."
        catch.no_ages = InputError(title, cause, f"Add the {lacking}, or give numbers of fish.")
        share.numbers = None
        return
    composition, by = share.numbers, "number"
    if "weight" in (series.unit or "").lower() and share.weights is not None:
        composition, by = ratio(composition, from_nearest_years(share.weights)), "weight"
    # In a row that is complete without it, an empty cell is an age that was not found.
    sums = np.nansum(share.numbers, axis=1)
    complete = np.abs(ratio(sums, np.array(np.median(sums[sums > 0]) if sums.any() else 0.0)) - 1) < 0.01
    composition = np.where(complete[:, None], np.nan_to_num(composition), composition)
    weights = share.weights if counted is None or share.weights is None else share.weights * counted
    share.numbers = raised(catch, composition, weights, total)
    catch.numbers_unit = catch.numbers_unit or (None if catch.first_numbers else "thousands")
    catch.by_age.notes.append(
        f"{title} holds proportions at age. They are taken to be by {by}, and raised to each year's total."
    )
    if (lost := (sums > 0) & np.isnan(total)).any():
        catch.by_age.warnings.append(
            f"{title} has no total to be raised to in {year_list(catch.years[lost])}, so its numbers are unknown there."
        )
