"""The catches and surveys that a fitted stock would give in years to come, with the errors that the fit found."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.contracts._closed_loop import RECENT_YEARS, AgeYear, FishedYear, Replicates, SurveyPlan
from fullcatch_core.contracts._result import Fit
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.models.state_space._arrays import Fleet, StockArrays, Survey, in_years
from fullcatch_core.models.state_space._errors import ErrorSizes, expected_index
from fullcatch_core.models.state_space._observations import catch_term, index_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._suspect_quantities import drift_key
from fullcatch_core.summaries._estimates import pooled


@dataclass(frozen=True)
class Continued:
    """A survey that goes on, with the `columns` and the stated errors of its last years."""

    plan: SurveyPlan
    columns: Mask
    known_sd: Floats | None


def continued_surveys(problem: StateSpaceProblem) -> dict[str, Continued]:
    found = {}
    for survey in problem.arrays.surveys:
        rows = np.flatnonzero((survey.index > 0).any(axis=1))
        if plan := SurveyPlan.of(rows - len(problem.frame.years)):
            seen, known_sd = survey.index[rows[-RECENT_YEARS:]] > 0, survey.errors.known_sd
            if known_sd is not None:
                known_sd = np.nan_to_num(known_sd[rows[-RECENT_YEARS:]]).sum(0) / np.maximum(seen.sum(0), 1)
            found[survey.name] = Continued(plan, np.asarray(seen.any(axis=0)), known_sd)
    return found


def _fleet_shares(stock: StockArrays) -> Floats:
    """By fleet and age, from the last years with a catch at age."""
    caught = np.nan_to_num([fleet.catch for fleet in stock.fleets])
    recent = caught[:, np.flatnonzero(caught.any(axis=(0, 2)))[-RECENT_YEARS:]].sum(axis=1)
    recent = np.where(recent.any(axis=0), recent, [fleet.f_groups >= 0 for fleet in stock.fleets])
    return np.asarray(recent / np.maximum(recent.sum(axis=0), 1e-300))


def _last_catchability(survey: Survey, fit: Fit) -> Floats:
    """By draw and column. A drift that a suspect run found stays where it ended."""
    q, drift = pooled(fit.draws[f"q[{survey.name}]"]), fit.draws.get(drift_key(survey.name))
    return q if drift is None else q * pooled(drift)[:, np.flatnonzero((survey.index > 0).any(axis=1))[-1:]]


def _with_logit_errors(caught: Floats, errors: Floats) -> Floats:
    """The same total, with each age's share of itself and the older ages moved on the logit scale."""
    caught = np.maximum(caught, 1e-300)
    older = caught[:, ::-1].cumsum(axis=1)[:, ::-1]
    shares = np.column_stack([expit(np.log(caught[:, :-1] / older[:, 1:]) + errors), np.ones(len(caught))])
    left = np.column_stack([np.ones(len(caught)), (1 - shares[:, :-1]).cumprod(axis=1)])
    return np.asarray(older[:, :1] * shares * left)


class FutureData:
    """One batch's data. The tables run over simulated years and replicates."""

    def __init__(self, problem: StateSpaceProblem, fit: Fit, replicates: Replicates) -> None:
        self.real, self.past = problem.arrays, len(problem.frame.years)
        self.continued, self.year = continued_surveys(problem), -1
        stock, shape = self.real, (replicates.years, len(replicates))
        self.like: Ints = np.zeros(shape, np.int64)
        self.catch = {one.name: np.full((*shape, stock.ages), np.nan) for one in stock.fleets}
        self.total = {one.name: np.zeros(shape) for one in stock.fleets}
        self.index = {one.name: np.full((*shape, len(one.covers)), np.nan) for one in stock.surveys}
        if stock.years > self.past:
            for survey in stock.surveys:
                self.index[survey.name][0] = survey.index[-1]
        self._shares = _fleet_shares(stock)
        self._q = {
            one.name: _last_catchability(one, fit)[replicates.draws]
            for one in stock.surveys
            if one.name in self.continued
        }

        def errors(term: str, known_sd: Floats | None = None) -> Floats:
            sizes = ErrorSizes.from_json(fit.result.details["errors"][term])
            return replicates.drawn(term, lambda rng: sizes.draw(rng, replicates.years, known_sd))

        self._catch_errors = {one.name: errors(catch_term(one)) for one in stock.fleets}
        self._index_errors = {
            one.name: errors(index_term(one), self.continued[one.name].known_sd)
            for one in stock.surveys
            if one.name in self.continued
        }

    def observe(self, fished: FishedYear) -> None:
        true = fished.stock
        assert isinstance(true, AgeYear)
        self.year = year = self.year + 1
        self.like[year], f = true.like, true.schedules.f_at_age(fished.f)
        # Here a row is a replicate.
        stock = replace(in_years(self.real, true.like), natural_mortality=true.schedules.mortality)
        caught = baranov_catch(true.numbers, f, true.schedules.z(fished.f)) * fished.reported_share[:, None]
        for fleet, share in zip(stock.fleets, self._shares, strict=True):
            own, errors, seen = caught * share, self._catch_errors[fleet.name][year], self.catch[fleet.name]
            self.total[fleet.name][year] = (own * np.nan_to_num(fleet.weight)).sum(axis=1)
            if fleet.composition:
                ages = fleet.f_groups >= 0
                seen[year][:, ages] = _with_logit_errors(own[:, ages], errors)
            else:
                seen[year] = own * np.exp(errors)
        for survey in stock.surveys:
            if (going := self.continued.get(survey.name)) and going.plan.due(year):
                expected = expected_index(stock, survey, true.numbers, f, np.ones(len(survey.covers)))
                factor = self._q[survey.name] * np.exp(self._index_errors[survey.name][year])
                values = expected * factor * fished.catchability
                self.index[survey.name][year] = np.where(going.columns, values, np.nan)

    def biomass_index(self) -> Floats:
        survey = next(one for one in self.real.surveys if one.name in self.continued)
        going, count = self.continued[survey.name], self.like.shape[1]
        known = self.year + going.plan.early
        past = np.repeat(survey.index[: self.past, None], count, axis=1)
        values = np.concatenate([past, self.index[survey.name][:known]])
        if len(survey.covers) > 1:
            rows = np.concatenate([np.arange(self.past)[:, None].repeat(count, 1), self.like[:known]])
            values = values * self.real.stock_weight[rows][..., survey.covers.argmax(axis=1)]
        totals = values[..., going.columns].sum(axis=-1)
        return np.asarray(totals[np.isfinite(totals).all(axis=1)].T)

    def known(self, history: StockArrays, replicate: int) -> StockArrays:
        """`history` and then one replicate's data, as an assessment in the latest year has them, all trusted.

        As in the run itself, that year is in the model only if a survey has seen it.
        """
        count = self.year + history.years - self.past
        stock = in_years(history, np.concatenate([np.arange(self.past), self.like[:count, replicate]]))
        future = slice(self.past, None)
        for fleet in stock.fleets:
            self._fill_fleet(fleet, replicate, count)
        for survey in stock.surveys:
            self._fill_survey(survey, replicate, count)
        for one in stock.multipliers:
            one.log_lower[future], one.log_upper[future], one.free_groups[future] = 0, 0, -1
        return stock

    def _fill_fleet(self, fleet: Fleet, replicate: int, count: int) -> None:
        future, total = slice(self.past, None), self.total[fleet.name][:count, replicate]
        fleet.catch[future], fleet.is_open[future] = self.catch[fleet.name][:count, replicate], total > 0
        fleet.total_lower[future] = fleet.total_upper[future] = total if fleet.composition else np.nan
        for table in (fleet.catch, fleet.total_lower, fleet.total_upper):
            table[self.past + self.year :] = np.nan

    def _fill_survey(self, survey: Survey, replicate: int, count: int) -> None:
        survey.index[self.past :] = self.index[survey.name][:count, replicate]
        if going := self.continued.get(survey.name):
            survey.index[self.past + self.year + going.plan.early :] = np.nan
            if survey.errors.known_sd is not None:
                survey.errors.known_sd[self.past + going.plan.early :] = going.known_sd
