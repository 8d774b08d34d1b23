"""The user's own question: with my stock's data and noise, would censoring help?"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.stats import t as student

from fullcatch_core._plans import prepare
from fullcatch_core.analysis._refits import changed
from fullcatch_core.catch._bounds import has_stored_bounds
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.studies.measures import FEW, convergence_finding, mean_with_error
from fullcatch_core.studies.spec import Cases, Json, Outcome, Row, StudyPlot, StudySpec, StudyTable
from fullcatch_core.wording import listed

AS_REPORTED: Json = {"catch": "reported", "bounds": []}
METHODS = {"reported": "Landings taken as true", "censored": "Censored"}
_WORLDS = {"hidden": "If catch is hidden as the run estimates", "honest": "If the landings are honest"}
_VERDICTS = {"helps": "more accurate", "harms": "less accurate"}


def _compared(outputs: list[Json], quantity: str) -> Json:
    """Each method's accuracy, and a verdict by the paired t test at 5% on their squared errors."""
    errors = {method: np.array([one[method]["errors"][quantity] for one in outputs]) for method in METHODS}
    gain, error = mean_with_error(errors["reported"][:, 0] - errors["censored"][:, 0])
    clear = len(outputs) > 1 and abs(gain) > student.ppf(0.975, len(outputs) - 1) * error
    found: Json = {"verdict": ("helps" if gain > 0 else "harms") if clear else "no clear difference"}
    for method, table in errors.items():
        squared, bias, coverage = table.mean(axis=0).tolist()
        found[method] = {"rmse": squared**0.5, "bias": bias, "coverage": coverage}
    return found


def _finding(label: str, compared: Json, count: int) -> str:
    clauses = [
        f"{listed(name if name.startswith(('SSB', 'Fbar', 'B/', 'F/')) else name.lower() for name in names)} {effect}"
        for verdict, effect in _VERDICTS.items()
        if (names := [name for name, one in compared.items() if one["verdict"] == verdict])
    ]
    if not clauses:
        return f"{label}, {count} simulated stocks {'are too few to show a' if count < FEW else 'show no'} clear difference."
    rest = any(one["verdict"] not in _VERDICTS for one in compared.values())
    return (
        f"{label}, censoring makes {', but '.join(clauses)}{'; the rest shows no clear difference' * rest}."
    )


def summarise(cases: Cases) -> Outcome:
    findings, tables, plots, numbers = [], [], [], {}
    for case, outputs in cases:
        if not (sound := [one for one in outputs if all(one[method]["converged"] for method in METHODS)]):
            raise FitError("No simulated stock could be fitted both ways. Narrow the bounds, or raise draws.")
        label = _WORLDS[case["key"]]
        compared = {name: _compared(sound, name) for name in sound[0]["censored"]["errors"]}
        numbers[case["key"]] = compared
        findings.append(_finding(label, compared, len(sound)))
        rows: list[Row] = [
            [
                name,
                one["verdict"],
                *(
                    " → ".join(f"{one[method][key]:{form}}" for method in METHODS)
                    for key, form in (("rmse", ".2f"), ("bias", "+z.2f"), ("coverage", ".0%"))
                ),
            ]
            for name, one in compared.items()
        ]
        tables.append(
            StudyTable(
                title=label,
                note=f"Landings taken as true → censored, over {len(sound)} simulated stocks. Errors are on the log "
                "scale, so 0.10 is about 10%. The verdict is a paired t test at 5% on the squared errors.",
                columns=[
                    "Quantity",
                    "Censoring",
                    "RMSE, as true → censored",
                    "Bias",
                    "Intervals hold the truth",
                ],
                rows=rows,
            )
        )
        plots.append(
            StudyPlot(
                title=label,
                note="Lower is better.",
                kind="bars",
                x_title="",
                y_title="RMSE, log scale",
                x=list(compared),
                groups={
                    name: [one[key]["rmse"] for one in compared.values()] for key, name in METHODS.items()
                },
            )
        )
    converged = [one[method]["converged"] for _, outputs in cases for one in outputs for method in METHODS]
    # One finding holds both halves, as lists show only the first, and either half alone would mislead.
    findings = [
        " ".join(findings),
        *convergence_finding(converged, "left out, each with the other fit to its stock"),
    ]
    return Outcome(findings, tables, plots, {"comparison": numbers})


# Its cases lack a subject until `about` gives them one.
STUDY = StudySpec(
    name="my-stock",
    title="Would censoring help my stock?",
    question="With my stock's data and noise, would these bounds make the assessment more accurate, or less?",
    replicates=20,
    cases=[{"key": key, "hidden": key == "hidden"} for key in _WORLDS],
    trial="fullcatch_core.studies.own_stock_trials:trial",
    summarise=summarise,
    design="Each simulated stock is one draw from a fit to your data, with new survey values as noisy as yours. In one "
    "half that fit has your bounds, so catch is hidden; in the other it takes the landings as true. Each stock is then "
    "assessed both ways. The study cannot say which half is like the real stock, and it takes the model to be right.",
    seconds=4,
)


def about(data: StockData, settings: Mapping[str, Any]) -> StudySpec:
    """The study of this stock under these settings. Raises an `InputError` if they censor nothing."""
    problem = prepare(data, {**settings, "analyses": [], "analysis_options": {}})
    filled = problem.settings.model_dump(mode="json")
    if filled.get("catch") != "censored" or not (filled["bounds"] or has_stored_bounds(data)):
        raise InputError(
            "Study",
            "it compares a run's bounds with the landings taken as true, and this run has no bounds.",
            "Bound the years that you doubt in a production or cohort run, and study that. "
            "On the command line, give the bounds with --settings.",
        )
    changed(data, problem, AS_REPORTED, "With the landings taken as true")
    subject = json.dumps([data.model_dump(mode="json"), filled])
    return replace(STUDY, cases=[case | {"subject": subject} for case in STUDY.cases])
