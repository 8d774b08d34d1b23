"""The options with their defaults filled in, cut into batches that each take a worker a few seconds."""

from collections import Counter
from dataclasses import dataclass
from itertools import product
from math import ceil
from typing import NamedTuple, TypedDict, TypeVar, get_args

from fullcatch_core._fitting import model_of, prepare_model
from fullcatch_core.advice._strategy.names import procedure_name, scenario_name
from fullcatch_core.advice._strategy.options import F_RULES, Procedure, Scenario, Search, StrategyOptions
from fullcatch_core.catch._suspicion import in_force
from fullcatch_core.contracts._closed_loop import Treatment
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._settings import BoundedSettings
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError, suggest

NAME = "strategy-evaluation"
PLACE = f"Options of {NAME}"
MOST_HOURS, MOST_YEARS = 6, 2_000_000
USUAL_MULTIPLE, USUAL_SHARE_OF_CUT = 1.5, 0.5
USUAL_UPPER = {"bounds": 2.0, "suspect": 2.5}

# Seconds of one core, as measured on the machine of docs/speed.md. They decide the batches, but no result.
_PER_FIT, _PER_CELL, _WEIGHING_IN_FITS, _PER_YEAR = 0.004, 3e-5, 20, 2e-5
_BATCH_SECONDS, _LARGEST_BATCH = 8, 2000

Named = TypeVar("Named", Procedure, Scenario)


class Row(NamedTuple):
    """A procedure under a scenario. A candidate of the search has `multiples` of its F and trigger."""

    procedure: Procedure
    scenario: Scenario
    multiples: tuple[float, float] | None = None


class Batch(TypedDict):
    """`count` replicates from number `first`, of one row."""

    row: int
    first: int
    count: int


@dataclass(frozen=True)
class Design:
    """`options` have every procedure and scenario named and filled in. `past` is the real data under each treatment."""

    options: StrategyOptions
    rows: list[Row]
    past: dict[Treatment, Problem]
    fit_seconds: float

    @property
    def fits(self) -> int:
        refitted = sum(treatment_of(row.procedure) is not None for row in self.rows)
        return refitted * self.options.replicates * self.options.years

    @property
    def seconds(self) -> float:
        """Of one core, roughly."""
        return self.options.replicates * sum(map(self._replicate_seconds, self.rows))

    def _replicate_seconds(self, row: Row) -> float:
        treatment, years = treatment_of(row.procedure), self.options.years
        weighings = ceil(years / row.procedure.weigh_every) * (treatment == "suspect")
        fits = years * (treatment is not None) + weighings * _WEIGHING_IN_FITS
        return fits * self.fit_seconds + years * _PER_YEAR

    def batches(self) -> list[Batch]:
        """In the order of their replicates, so that all rows fill in together."""
        total, found = self.options.replicates, []
        for number, row in enumerate(self.rows):
            most = min(max(int(_BATCH_SECONDS / self._replicate_seconds(row)), 1), _LARGEST_BATCH)
            size = ceil(total / ceil(total / most))
            found += [
                Batch(row=number, first=at, count=min(size, total - at)) for at in range(0, total, size)
            ]
        return sorted(found, key=lambda batch: (batch["first"], batch["row"]))


def treatment_of(procedure: Procedure) -> Treatment | None:
    """None if the procedure fits no model."""
    return next((one for one in get_args(Treatment) if one == procedure.assessment), None)


def usual_procedures(catch: str | None) -> list[Procedure]:
    """For a run with this treatment of the catch."""
    return [
        Procedure(assessment="reported"),
        Procedure(assessment="suspect" if catch == "suspect" else "bounds"),
    ]


def usual_scenarios(catch: str | None) -> list[Scenario]:
    return [Scenario(), Scenario(misreporting="multiple" if catch == "reported" else "estimated")]


def design_of(data: StockData, problem: Problem, options: StrategyOptions) -> Design:
    """Refuses what the run cannot support, and a design that is too large."""
    settings = problem.settings
    assert isinstance(settings, BoundedSettings)
    doubts = settings.catch != "reported"
    procedures = options.procedures or usual_procedures(settings.catch)
    scenarios = options.scenarios or usual_scenarios(settings.catch)
    procedures = _named([_filled_procedure(one) for one in procedures], "procedures")
    scenarios = _named([_filled_scenario(one, doubts) for one in scenarios], "scenarios")
    rows = [Row(procedure, scenario) for scenario in scenarios for procedure in procedures]
    search = options.search
    if search:
        search, candidates = _candidates(search, procedures, scenarios)
        rows += candidates
    treatments = {treatment for one in procedures if (treatment := treatment_of(one))}
    filled = options.model_copy(update={"procedures": procedures, "scenarios": scenarios, "search": search})
    assert settings.years
    cells = settings.size() * (1 + options.years / 2 / (settings.years[1] - settings.years[0] + 1))
    past = {one: _treated(data, problem, settings, one) for one in sorted(treatments)}
    design = Design(filled, rows, past, _PER_FIT + _PER_CELL * cells)
    _check_size(design)
    return design


def _filled_procedure(procedure: Procedure) -> Procedure:
    assessment = procedure.assessment or ("reported" if procedure.rule in (*F_RULES, "own") else "none")
    upper = procedure.upper or USUAL_UPPER.get(assessment)
    return procedure.model_copy(update={"assessment": assessment, "upper": upper})


def _filled_scenario(scenario: Scenario, doubts: bool) -> Scenario:
    """Without a value, "fading" starts from the run's estimate if it has one."""
    kind = scenario.misreporting
    if kind == "estimated" and not doubts:
        raise InputError(
            f"{PLACE}, scenarios",
            "this run takes the landings as true, so it has no estimate of misreporting.",
            'Choose "multiple", or evaluate a run with bounds.',
        )
    usual = {"multiple": USUAL_MULTIPLE, "quota-bites": USUAL_SHARE_OF_CUT}
    usual |= {} if doubts else {"fading": USUAL_MULTIPLE}
    return scenario if scenario.value is not None else scenario.model_copy(update={"value": usual.get(kind)})


def _named(parts: list[Named], what: str) -> list[Named]:
    names = [
        one.name or (procedure_name(one) if isinstance(one, Procedure) else scenario_name(one))
        for one in parts
    ]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"{PLACE}, {what}", f'"{twice[0]}" is there twice.', "Remove one, or name them apart."
        )
    return [one.model_copy(update={"name": name}) for one, name in zip(parts, names, strict=True)]


def _candidates(
    search: Search, procedures: list[Procedure], scenarios: list[Scenario]
) -> tuple[Search, list[Row]]:
    def chosen(parts: list[Named], name: str | None, what: str) -> Named:
        for one in parts:
            if name in (None, one.name):
                return one
        names = [str(one.name) for one in parts]
        raise InputError(f"{PLACE}, search", f'there is no {what} "{name}".', suggest(str(name), names))

    searchable = [one for one in procedures if one.rule == "ices"]
    if not searchable:
        cause = "no procedure has the ICES rule, whose F and trigger it varies."
        raise InputError(f"{PLACE}, search", cause, "Add such a procedure, or remove the search.")
    procedure = chosen(searchable, search.procedure, "procedure with the ICES rule named")
    scenario = chosen(scenarios[::-1], search.scenario, "scenario")
    triggers, fs = sorted(set(search.trigger_multiples)), sorted(set(search.f_multiples))
    filled = Search(
        procedure=procedure.name,
        scenario=scenario.name,
        f_multiples=fs,
        trigger_multiples=triggers,
        risk=search.risk,
    )
    return filled, [Row(procedure, scenario, (f, trigger)) for trigger, f in product(triggers, fs)]


def _treated(data: StockData, problem: Problem, settings: BoundedSettings, treatment: Treatment) -> Problem:
    """With "bounds", the past is as the run has it. With "suspect", every year is doubted unless the run says which."""
    plain = settings.model_copy(update={"compare_reported": True}).as_reported() or settings
    if treatment == "reported":
        return prepare_model(data, plain)
    if treatment == "bounds":
        if settings.catch in ("suspect", "effort"):
            bounds = [one.model_copy(update={"chance": None}) for one in in_force(settings.bounds)]
            return prepare_model(data, settings.model_copy(update={"catch": "censored", "bounds": bounds}))
        return problem
    if not settings.can_be_suspect():
        cause = f"the {model_of(problem).title.lower()} model cannot doubt every year."
        raise InputError(f"{PLACE}, procedures", cause, 'Use the assessment "bounds".')
    if settings.catch == "suspect" and {one.chance for one in settings.bounds} not in ({0}, {1}, {0, 1}):
        return problem
    return prepare_model(data, plain.model_copy(update={"catch": "suspect", "bounds": []}))


def _check_size(design: Design) -> None:
    years, hours = len(design.rows) * design.options.replicates * design.options.years, design.seconds / 3600
    cure = "Use fewer replicates, years, procedures or scenarios, or search with the short cut."
    if hours > MOST_HOURS:
        cause = f"its {design.fits:,} fits would take about {hours:,.1f} hours of one core. The limit is {MOST_HOURS}."
        raise InputError(PLACE, cause, cure)
    if years > MOST_YEARS:
        raise InputError(
            PLACE, f"it would simulate {years:,} years in all. The limit is {MOST_YEARS:,}.", cure
        )
