"""The result of a given assessment. Every value is exact, so it has one draw and no intervals."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._model import Numerics
from fullcatch_core.contracts._result import AgeEstimate, CatchYear, Fit, Quantity, Result
from fullcatch_core.models.given._prepare import GivenProblem
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import yearly
from fullcatch_core.wording import number, span


def fit(problem: GivenProblem, progress: Progress) -> Fit:
    history, units, settings = problem.history, problem.units, problem.settings
    life, years = history.biology, history.years.tolist()
    values = {
        "catch": (history.caught * life.catch_weight[:-1]).sum(axis=-1),
        "ssb": history.ssb,
        "biomass": (history.numbers * life.stock_weight[:-1]).sum(axis=-1),
        "fbar": history.fbar,
        "recruitment": history.recruits,
    }
    quantities = {
        "catch": Quantity(label="Catch", unit=units["catch"]),
        "ssb": Quantity(label="SSB", unit=units["biomass"]),
        "biomass": Quantity(label="Biomass", unit=units["biomass"]),
        "fbar": Quantity(label=f"Fbar {span(*history.fbar_ages)}", unit="per year"),
        "recruitment": Quantity(label=f"Recruitment at age {history.ages[0]}", unit=units["numbers"]),
        "numbers": Quantity(label="Numbers at age", unit=units["numbers"]),
        "fishing_mortality": Quantity(label="F at age", unit="per year"),
    }

    def by_age(table: Floats) -> list[AgeEstimate]:
        return [
            AgeEstimate(year=years[row], age=history.ages[column], estimate=value, lower=value, upper=value)
            for (row, column), value in np.ndenumerate(table[0])
        ]

    finding = (
        f"As given, SSB in {years[-1]} is {number(history.ssb[0, -1])} {units['biomass']}, "
        f"and {quantities['fbar'].label} is {number(history.fbar[0, -1])}."
    )
    result = Result(
        model=settings.model,
        converged=True,
        findings=[finding],
        warnings=list(problem.warnings),
        notes=list(problem.notes),
        settings=settings.model_dump(mode="json"),
        checks=[],
        parameters={},
        series={key: yearly(one[None], years, settings.interval) for key, one in values.items()},
        at_age={"numbers": by_age(history.numbers), "fishing_mortality": by_age(history.f)},
        quantities=quantities,
        headline=["ssb", "fbar", "recruitment", "biomass"],
        catch_record=[
            CatchYear(year=year, reported=catch, lower=catch, upper=catch, censored=False)
            for year, catch in zip(years, values["catch"][0], strict=True)
        ],
    )
    return Fit(result, {key: one[None] for key, one in values.items()})


NUMERICS = Numerics[GivenProblem](fit=fit, history=lambda problem, _: problem.history)
