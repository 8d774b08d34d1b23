"""A series that covers several parts of the catch, shared out among them."""

import re
from dataclasses import replace

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch.gaps import from_nearest_years, ratio
from fullcatch_core.data._catch.gathering import holds_proportions, remaining_weights, weights_table
from fullcatch_core.data._catch.raising import raise_proportions
from fullcatch_core.data._catch.tables import CatchTables, Share
from fullcatch_core.data._fleets import FATES, LANDED_ONLY, SHARED_WEIGHT_KIND, Fate, title_of
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list

_ROUNDING = 1.01
_WHOLE_CATCH = re.compile(r"(?i)catch|captur|removal")
_LANDED = re.compile(r"(?i)land(ed|ing)|retained|wanted|nominal|official|d[ée]barq|desembar")


def summed_totals(shares: list[Share]) -> Floats | None:
    """The sum of the yearly totals that are known; NaN in a year with none."""
    totals = np.array([share.total for share in shares if share.total is not None])
    return np.where(np.isnan(totals).all(axis=0), np.nan, np.nansum(totals, axis=0)) if len(totals) else None


def _nearer(value: Floats, one: Floats, other: Floats) -> bool:
    """Whether `value` lies nearer to `one` than to `other`, over the years that have all three."""
    gaps = np.abs(ratio(one, value) - 1) - np.abs(ratio(other, value) - 1)
    return bool(np.nansum(gaps) < 0)


def _named_as_the_catch(catch: CatchTables) -> bool:
    """Whether the yearly totals are called the catch, which holds the discards, and not the landings."""
    names = [series.name for share in catch.of("landings") for series in share.total_from]
    return all(_WHOLE_CATCH.search(name) and not _LANDED.search(name) for name in names)


def split_whole_catch(catch: CatchTables, data: StockData) -> None:
    """Part a table of the whole catch at age into landings and discards, by what is known of the discards."""
    whole = next(
        (s for s in catch.shares if s.numbers_from and s.numbers_from[0].kind == "catch_at_age"), None
    )
    if whole is None or whole.numbers is None:
        return
    landed, discarded = summed_totals(catch.of("landings")), summed_totals(catch.of("discards"))
    fraction = _landed_fraction(catch, data)
    by_age = [share for share in catch.of("discards") if share.numbers is not None]
    if holds_proportions(whole.numbers_from[0]):
        both = landed if landed is None or discarded is None else landed + np.nan_to_num(discarded)
        landings_alone = discarded is None and not _named_as_the_catch(catch)
        raise_proportions(catch, whole, both, fraction if landings_alone else None)
        catch.by_age.use(*(series for share in catch.shares for series in share.total_from))
        if landings_alone and fraction is not None:
            catch.by_age.notes.append(
                "The yearly totals are taken to be landings, and the share landed adds the discards to them. "
                'If they include the discards, name that series "Catch".'
            )
    if whole.numbers is None:
        return
    if by_age:
        _take_out(catch, whole, by_age)
    elif fraction is not None:
        _split_by_fraction(catch, data, whole, fraction)
    elif discarded is not None:
        amount = catch.amount(whole.numbers, whole.weights)
        named_so = whole.numbers_from[0].name == LANDED_ONLY and not holds_proportions(whole.numbers_from[0])
        if named_so or (landed is not None and _nearer(amount, landed, landed + discarded)):
            catch.by_age.notes.append(
                "The catch at age comes to the landings alone, so the discards are added to it."
            )
            return
        of_discards = from_nearest_years(ratio(discarded, amount if landed is None else landed + discarded))
        _part(catch, whole, 1 - np.clip(np.nan_to_num(of_discards), 0, 1)[:, None])
        catch.by_age.use(*(series for share in catch.shares for series in share.total_from))
        checked = landed is not None and not np.isnan(amount + landed + discarded).all()
        (catch.by_age.notes if checked else catch.by_age.warnings).append(
            "The catch at age is taken to include the discards, whose ages are not given: they are the same share "
            "of every age." + " If it holds landings only, make its kind landings_at_age." * (not checked)
        )


def _landed_fraction(catch: CatchTables, data: StockData) -> Floats | None:
    series = data.find("landing_fraction")
    if series is None:
        return None
    given = (
        series.by_year_and_age(catch.years, catch.ages)
        if series.ages
        else series.by_year(catch.years)[:, None]
    )
    if not (given < 1).any():
        return None
    if len(
        lacking := np.intersect1d(
            catch.years[np.isnan(given).any(axis=1)], data.of_kind("catch_at_age")[0].years
        )
    ):
        catch.by_age.notes.append(
            f"{series.name} has gaps in {year_list(lacking)}, filled from the nearest years. "
            "An age that never has one is all landed."
        )
    return np.clip(np.nan_to_num(from_nearest_years(given), nan=1), 0, 1)


def _part(catch: CatchTables, whole: Share, fraction: Floats) -> Share:
    assert whole.numbers is not None
    discards = catch.share(None, "discards")
    discards.numbers, whole.numbers = whole.numbers * (1 - fraction), whole.numbers * fraction
    discards.weights, discards.weights_from = whole.weights, whole.weights_from
    discards.numbers_from = whole.numbers_from
    return discards


def _take_out(catch: CatchTables, whole: Share, discards: list[Share]) -> None:
    assert whole.numbers is not None
    for share in discards:
        assert share.numbers is not None
        of_catch = np.nan_to_num(from_nearest_years(ratio(share.numbers, whole.numbers)))
        share.numbers = np.where(np.isnan(share.numbers), whole.numbers * of_catch, share.numbers)
    thrown = np.sum([share.numbers for share in discards if share.numbers is not None], axis=0)
    if (over := (thrown > whole.numbers * _ROUNDING).any(axis=1)).any():
        cause = f"they exceed the catch at age in {year_list(catch.years[over])}, which should include them."
        cure = "If that table holds landings only, make its kind landings_at_age."
        raise InputError(title_of(discards[0].numbers_from[0]), cause, cure)
    whole.numbers = np.maximum(whole.numbers - thrown, 0)
    if whole.weights is not None:
        whole.weights = remaining_weights(whole.weights, discards, [whole])
    catch.by_age.notes.append(
        "The catch at age is taken to include the discards at age; the rest of it is landed."
    )


def _split_by_fraction(catch: CatchTables, data: StockData, whole: Share, fraction: Floats) -> None:
    mean, before = whole.weights, catch.amount(whole.numbers, whole.weights)
    whole.numbers_from = [*whole.numbers_from, *data.of_kind("landing_fraction")]
    pair = [whole, _part(catch, whole, fraction)]
    own = [data.find(SHARED_WEIGHT_KIND[share.fate]) for share in pair]
    for share, series in zip(pair, own, strict=True):
        if series:
            weights = weights_table(catch, series, catch.ages)
            share.weights = weights if mean is None else np.where(np.isnan(weights), mean, weights)
            share.weights_from = [series]
    if mean is not None and sum(map(bool, own)) == 1:
        weighed, bare = pair if own[0] else pair[::-1]
        bare.weights = remaining_weights(mean, [weighed], [bare])
    landed = catch.amount(whole.numbers, whole.weights)
    if whole.total is not None and pair[1].total is None and _nearer(whole.total, before, landed):
        of_total = np.nan_to_num(from_nearest_years(ratio(landed, before)), nan=1).clip(0, 1)
        whole.total, pair[1].total = whole.total * of_total, whole.total * (1 - of_total)
        pair[1].total_from = whole.total_from
        catch.yearly.notes.append(
            "The yearly landings match the whole catch at age, so they are taken to include the discards."
        )


def split_among_fleets(catch: CatchTables, fate: Fate) -> None:
    """Where only the totals are by fleet, or only the ages, the fleets share the other in proportion."""
    shares = catch.of(fate)
    whole = next((share for share in shares if share.fleet is None), None)
    fleets = [share for share in shares if share.fleet]
    if whole is None or not fleets:
        return
    if whole.numbers is not None and all(share.numbers is None for share in fleets):
        sizes = [share.total for share in fleets if share.total is not None]
        for share, fraction in zip(fleets, _fractions(sizes), strict=True):
            share.numbers, share.weights = whole.numbers * fraction[:, None], whole.weights
            share.numbers_from, share.weights_from = whole.numbers_from + share.total_from, whole.weights_from
        whole.numbers = None
        catch.by_age.notes.append(f"The {fate} at age are not by fleet, so every fleet has the same ages.")
    elif whole.total is not None and all(share.total is None for share in fleets):
        weighed = all(share.weights is not None for share in fleets)
        counting = catch if weighed else replace(catch, first_total=None, first_weights=None)
        sizes = [counting.amount(share.numbers, share.weights) for share in fleets]
        for share, fraction in zip(fleets, _fractions(sizes), strict=True):
            share.total, share.total_from = whole.total * fraction, whole.total_from
        whole.total = None
        catch.yearly.notes.append(
            f"The yearly {fate} are shared among the fleets as their {fate} at age are."
        )
    if whole.total is None and whole.numbers is None:
        catch.shares.remove(whole)


def _fractions(sizes: list[Floats]) -> Floats:
    """A row for each fleet, which sum to 1 in every year."""
    known = np.nan_to_num(np.array(sizes))
    return np.nan_to_num(from_nearest_years(ratio(known, known.sum(axis=0)).T).T, nan=1 / len(sizes))


def warn_of_unmatched_fleets(catch: CatchTables) -> None:
    for fate in FATES:
        yearly = [share.label for share in catch.of(fate) if share.fleet and not share.numbers_from]
        by_age = [share.label for share in catch.of(fate) if share.fleet and not share.total_from]
        for provenance in (catch.yearly, catch.by_age) if yearly and by_age else ():
            provenance.warnings.append(
                f"The {listed(yearly)} are given only in total, and the {listed(by_age)} only by age, so all are "
                "added. If some are the same fleet, give them one name, or they count twice."
            )
