"""The catch-scenario table of a run: the interim year, the rows, and what they assume."""

import numpy as np

from fullcatch_core.advice._age_start import age_stock, sigma_for
from fullcatch_core.advice._chosen_points import ChosenPoints
from fullcatch_core.advice._forecaster import Forecaster
from fullcatch_core.advice._outlook import critical_catch
from fullcatch_core.advice._rounding import reads_as_one
from fullcatch_core.advice._scenario_answer import FirstYear, ScenarioTable
from fullcatch_core.advice._scenarios import Scenarios
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.data._removals import removals
from fullcatch_core.data.series import StockData
from fullcatch_core.summaries._unexplained_deaths import survival_cautions
from fullcatch_core.wording import span


def scenario_table(
    forecaster: Forecaster, chosen: ChosenPoints, data: StockData, stated: list[str]
) -> ScenarioTable:
    """`stated` are the assumptions that it shares with the rest of the forecast."""
    options, history, central = forecaster.options, forecaster.history, forecaster.central
    assert history
    assert central
    assert options.recruitment_years
    year, rng = forecaster.last_year + 1, forecaster.rng(3)
    cautions = list(dict.fromkeys([*survival_cautions(history), *chosen.cautions]))
    draws, status_quo = age_stock(history, options, rng), forecaster.central_status_quo
    last_f, born = history.central.fbar[:, -1], central.numbers[0, 0]
    first = FirstYear(year=year, ssb=central.size(last_f)[0], recruits=born)
    if options.interim_year:
        interim = forecaster.interim
        last_f = forecaster.central_f(central, interim)
        catch = central.catch(last_f)[0]
        basis = {"status-quo": "Status quo", "f": "As given", "removals": "From the given catch"}[
            interim.basis
        ]
        first = FirstYear(
            year=year,
            ssb=central.size(last_f)[0],
            recruits=born,
            f=last_f[0],
            catch=catch,
            landings=central.landings(last_f)[0],
            basis=basis,
        )
        if interim.basis == "removals" and catch < 0.999 * interim.value:
            cautions.insert(0, f"The stock cannot give the interim catch of {year}. Check it, and its unit.")
        draws = draws.next_year(forecaster.fishing(draws, interim)[0], rng)
        central, year = central.next_year(last_f, None), year + 1

    multiplier, blim = forecaster.multiplier, chosen.points.blim
    # Where recent years were more likely honest than not, nothing is deducted, but the draws may still hide catch.
    if multiplier is not None and all(map(reads_as_one, (forecaster.central_multiplier, multiplier.mean()))):
        multiplier = None
    critical = None if blim is None else critical_catch(draws, blim, rng)
    scenarios = Scenarios(
        central,
        year,
        history.in_fbar,
        last_f[0],
        status_quo,
        chosen.points,
        options,
        critical,
        multiplier,
        forecaster.central_multiplier,
        forecaster.landings_multiplier,
    )
    advice = scenarios.advice()
    return ScenarioTable(
        year=year,
        advice=advice,
        rows=scenarios.others(),
        points=chosen.points,
        points_source=chosen.source,
        first_year=first,
        ssb=central.size(np.array([advice.outcome.f]) if advice and advice.outcome else last_f)[0],
        recruits=central.recruits[0, 0],
        recruitment_years=options.recruitment_years,
        recruitment_age=history.ages[0],
        fbar_ages=history.fbar_ages,
        multiplier=None if multiplier is None else forecaster.central_multiplier,
        landed_share=landed_share(history, data),
        assumptions=stated + _risk_assumptions(forecaster, history) * (blim is not None),
        cautions=cautions + list(chosen.lacking) * bool(advice),
        lacking=list(chosen.lacking),
    )


def _risk_assumptions(forecaster: Forecaster, history: AgeHistory) -> list[str]:
    options = forecaster.options
    assert options.recruitment_years
    sigma = sigma_for(history, options)
    doubt = "the fit's draws" if sigma is None else f"an error of {sigma:g} in log stock size"
    recruits = f", with recruitment drawn from {span(*options.recruitment_years)}" * options.noise
    return [f"Risks take each row's catch as fixed, and come from {doubt}{recruits}."]


def landed_share(history: AgeHistory, data: StockData) -> dict[int, float]:
    """Of each year's catch by weight: as the data's totals have it, or else by the catch at age."""
    life = history.biology
    if np.all(life.landed_fraction == 1):
        return {}
    caught = history.central.caught[0]
    whole, landed = (
        (caught * weight[:-1]).sum(axis=1)
        for weight in (life.catch_weight, life.landed_fraction * life.landings_weight)
    )
    totals = [(part.fate, part.total.by_year(history.years)) for part in removals(data).parts if part.total]
    if {fate for fate, _ in totals} == {"landings", "discards"}:
        stated = np.sum([total for _, total in totals], axis=0)
        kept = np.sum([total for fate, total in totals if fate == "landings"], axis=0)
        whole, landed = np.where(stated > 0, stated, whole), np.where(stated > 0, kept, landed)
    shares = np.minimum(np.divide(landed, whole, out=np.ones_like(whole), where=whole > 0), 1)
    return dict(zip(history.years.tolist(), shares.tolist(), strict=True))
