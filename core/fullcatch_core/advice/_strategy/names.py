"""The names of procedures and scenarios that were given none."""

from fullcatch_core.advice._strategy.options import Assessment, Procedure, RuleName, Scenario
from fullcatch_core.wording import typed

ASSESSMENT_LABELS: dict[Assessment, str] = {
    "reported": "Trust the landings",
    "bounds": "Bound the catch",
    "suspect": "Doubt every year",
    "shortcut": "Short cut",
    "perfect": "Perfect knowledge",
    "none": "No assessment",
}
RULE_LABELS: dict[RuleName, str] = {
    "ices": "ICES rule",
    "constant-f": "constant F",
    "constant-catch": "constant catch",
    "index": "index rule",
    "own": "own rule",
}


def procedure_name(procedure: Procedure) -> str:
    assert procedure.assessment
    parts = [ASSESSMENT_LABELS[procedure.assessment]] * (procedure.assessment != "none")
    if procedure.upper:
        parts[0] += f" (1–{typed(procedure.upper)})"
    if procedure.assessment == "shortcut":
        parts[0] += f" ({procedure.error_cv:.0%} error)"
    parts.append(RULE_LABELS[procedure.rule])
    if procedure.catch is not None:
        parts[-1] += f" of {typed(procedure.catch)}"
    stated = (("F", procedure.f), ("trigger", procedure.trigger), ("multiplier", procedure.multiplier))
    parts += [f"{label} {typed(value)}" for label, value in stated if value is not None]
    if procedure.max_change:
        parts.append(f"±{typed(100 * procedure.max_change)}%")
    if not procedure.deduct and (procedure.multiplier or procedure.assessment not in ("reported", "none")):
        parts.append("no deduction")
    return _sentence_case(", ".join(parts))


def scenario_name(scenario: Scenario) -> str:
    value = typed(scenario.value or 0)
    start = "as estimated" if scenario.value is None else f"of {value} times"
    parts = [
        {
            "none": "no misreporting",
            "estimated": "misreporting as estimated",
            "multiple": f"catch {value} times the quota",
            "tonnage": f"missing catch of {value} a year",
            "fading": f"misreporting {start}, fading over {scenario.fade_years} years",
            "quota-bites": f"{typed(100 * (scenario.value or 0))}% of any cut taken anyway",
        }[scenario.misreporting]
    ]
    if scenario.survey_drift:
        parts.append(f"surveys drift {100 * scenario.survey_drift:+g}% a year")
    if scenario.mortality_rise:
        parts.append(f"M up {typed(scenario.mortality_rise)}")
    return _sentence_case(", ".join(parts))


def _sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
