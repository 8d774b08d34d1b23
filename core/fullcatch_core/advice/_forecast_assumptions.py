"""What a forecast assumes, in words."""

import numpy as np

from fullcatch_core.advice._age_start import sigma_for
from fullcatch_core.advice._forecaster import ICES_LIMIT, ICES_PERCENTILE, ICES_TRIGGER, Forecaster
from fullcatch_core.advice._points_options import CURVE_LABELS
from fullcatch_core.wording import number, span, year_list


def assumptions(forecaster: Forecaster) -> list[str]:
    options, last, interim = forecaster.options, forecaster.last_year, forecaster.interim
    fished_at = {"removals": "removals of {}", "f": "an F of {}", "status-quo": "status quo F"}[interim.basis]
    status_quo = forecaster.central_status_quo if forecaster.history else np.median(forecaster.status_quo)
    found = [
        f"{last + 1} is an interim year, fished at {fished_at.format(number(interim.value))}."
        if options.interim_year
        else f"Advice starts at once, in {last + 1}.",
        f"Status quo F is that of {span(last - options.status_quo_years + 1, last)}: "
        f"{number(float(status_quo))}.",
    ]
    if forecaster.start.schedules and options.recruitment_years:
        how = "drawn from those" if options.noise else "the mean"
        found.append(averages(forecaster))
        found.append(
            f"Recruitment follows a {CURVE_LABELS[options.stock_recruit]} curve, fitted to every year."
            if options.stock_recruit
            else f"Recruitment is {how} of {span(*options.recruitment_years)}, whatever the SSB."
        )
    else:
        found.append("Growth varies as the model has it." if options.noise else "Growth has no yearly noise.")
        found.append(
            f"The ICES rule fishes at Fmsy, less in proportion below {ICES_TRIGGER:g} Bmsy and not at all below "
            f"{ICES_LIMIT:g} Bmsy, and advises the {ICES_PERCENTILE}th percentile of that catch."
        )
    if forecaster.history and (sigma := sigma_for(forecaster.history, options)) is not None:
        found.append(
            f"The assessment states no doubt, so the log of the stock's size is given an sd of {sigma:g}."
        )
    if forecaster.multiplier is not None:
        source = "as you set" if options.multiplier else f"as in {_recent(forecaster)}"
        counted = "reported" if _discards(forecaster) else "landed"
        found.append(f"Each unit {counted} means {np.median(forecaster.multiplier):.2f} removed, {source}.")
    if _discards(forecaster):
        found.append("Removals include discards, and the landings quota does not.")
    return found


def averages(forecaster: Forecaster) -> str:
    recent, biology = (
        _recent(forecaster),
        "Weights, maturity" + ", the landed fraction" * _discards(forecaster),
    )
    fished = year_list(forecaster.start.selectivity_years) or recent
    measured = f" The SSB of {forecaster.last_year + 1} keeps the fit's weights and maturity." * bool(
        forecaster.central and forecaster.central.mature_weight is not None
    )
    if fished == recent:
        return f"{biology}, natural mortality and selectivity are the means of {recent}.{measured}"
    why = "Selectivity is the mean of"
    if forecaster.options.selectivity_average_years is None:
        why = "The fishery was closed in some of those years, so selectivity is the mean of the last fished ones,"
    return f"{biology} and natural mortality are the means of {recent}. {why} {fished}.{measured}"


def _recent(forecaster: Forecaster) -> str:
    return span(forecaster.last_year - forecaster.options.average_years + 1, forecaster.last_year)


def _discards(forecaster: Forecaster) -> bool:
    if forecaster.central is None:
        return forecaster.landed_share < 1
    return bool(np.any(forecaster.central.schedules.landed_fraction < 1))
