"""The state-space model inside a strategy evaluation: the data that true stocks give, and a fit to them each year."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._closed_loop import (
    RECENT_YEARS,
    RECRUITMENT_YEARS,
    AgeYear,
    ClosedLoop,
    FishedYear,
    LoopAssessment,
    Perceived,
    Replicates,
)
from fullcatch_core.contracts._projection import AgeStock
from fullcatch_core.contracts._result import Fit
from fullcatch_core.errors import FitError
from fullcatch_core.models.state_space._errors import ErrorSizes
from fullcatch_core.models.state_space._future_data import FutureData, continued_surveys
from fullcatch_core.models.state_space._loop_fits import Assessed, Assessor, Carried
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.wording import listed


class AgeMonitoring:
    """`carried` holds what each replicate's last fit passes on to its next."""

    def __init__(self, data: FutureData, replicates: Replicates, assessor: Assessor | None) -> None:
        self.data, self.assessor, self._replicates = data, assessor, replicates
        self.carried: dict[int, Carried] = {}

    def observe(self, year: FishedYear) -> None:
        assert isinstance(year.stock, AgeYear)
        self.data.observe(year)
        self._recent = year.stock.recent

    def index(self) -> Floats:
        return self.data.biomass_index()

    def assess(self, tick: Callable[[], None]) -> Perceived:
        assessor, year, found = self.assessor, self.data.year, []
        assert assessor
        for one in range(len(self._replicates)):
            tick()
            rng = self._replicates.generator(f"weighing/{year}", one)
            stock, last = self.data.known(assessor.stock, one), self.carried.get(one, assessor.first)
            assessed, self.carried[one] = assessor.assess(stock, year, last, rng)
            found.append(assessed)
        ones = np.ones(self.data.real.ages)
        numbers, selectivity, mortality, recruits, multiplier = map(
            np.array, zip(*(one or Assessed(ones, ones, ones, 1, 1) for one in found), strict=True)
        )
        schedules = replace(self._recent, selectivity=selectivity, mortality=mortality)
        failed = np.array([one is None for one in found])
        return Perceived(AgeStock(numbers, schedules, recruits[:, None]), multiplier, failed)


def closed_loop(problem: StateSpaceProblem, fit: Fit) -> ClosedLoop:
    continued = continued_surveys(problem)
    if not continued:
        raise FitError(
            f"No survey has values near {problem.frame.years[-1]}, so none can be carried on into the future. "
            "Evaluate a run with a current survey."
        )
    assessors: dict[str, Assessor] = {}

    def monitoring(replicates: Replicates, assessment: LoopAssessment | None) -> AgeMonitoring:
        assessor = None
        if assessment:
            if assessment.treatment not in assessors:
                assessors[assessment.treatment] = Assessor.of(assessment)
            assessor = replace(assessors[assessment.treatment], asked=assessment)
        return AgeMonitoring(FutureData(problem, fit, replicates), replicates, assessor)

    surveys = listed(one.plan.described(name) for name, one in continued.items())
    data_note = f"The catch at age and these surveys go on, with the errors that the run found: {surveys}."
    assessment_note = (
        "The assessment is the run's own model and settings, with every parameter estimated again each year. Its "
        f"forecast takes {RECENT_YEARS}-year means, and the geometric mean of {RECRUITMENT_YEARS} recruitments."
    )
    survival = ErrorSizes.from_json(fit.result.details["errors"]["n_step"])
    return ClosedLoop(monitoring, data_note, assessment_note, survival_errors=survival.draw)
