"""What the form of a strategy evaluation starts from, and what it says of a design."""

from typing import Any

from fullcatch_core.advice._strategy import design as designs
from fullcatch_core.advice._strategy.design import Design
from fullcatch_core.advice._strategy.names import ASSESSMENT_LABELS, RULE_LABELS
from fullcatch_core.advice._strategy.options import Procedure, Scenario, StrategyOptions
from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._result import Result
from fullcatch_core.contracts._settings import BoundedSettings
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import number
from fullcatch_frontend._advice.next_step import points_in_force
from fullcatch_frontend._advice.tables import own_points
from fullcatch_frontend._dashboard.labels import labelled

_MISREPORTING = {
    "none": "None",
    "estimated": "As this run estimates",
    "multiple": "A multiple of the quota",
    "tonnage": "A fixed tonnage",
    "fading": "A multiple that fades out",
    "quota-bites": "Growing as the quota bites",
}


def strategy_form(result: Result, last_options: dict[str, Any] | None) -> dict[str, Any]:
    """The last evaluation's options, or else the usual ones; the choices; and what an empty field stands for."""
    model, catch = MODELS[result.model], result.settings.get("catch")
    options = StrategyOptions.model_validate(last_options or {})
    options.procedures = options.procedures or designs.usual_procedures(catch)
    options.scenarios = options.scenarios or designs.usual_scenarios(catch)
    can_suspect = issubclass(model.settings, BoundedSettings) and model.settings.can_be_suspect()
    return {
        "options": options.model_dump(mode="json", exclude={"agreed_points"}),
        "assessments": {
            key: one for key, one in ASSESSMENT_LABELS.items() if key != "suspect" or can_suspect
        },
        "rules": {key: one[0].upper() + one[1:] for key, one in RULE_LABELS.items() if key != "own"},
        "misreporting": {
            key: one for key, one in _MISREPORTING.items() if key != "estimated" or catch != "reported"
        },
        "usual": {
            "procedure": Procedure().model_dump(),
            "scenario": Scenario().model_dump(),
            "upper": designs.USUAL_UPPER,
            "value": {
                "multiple": designs.USUAL_MULTIPLE,
                "fading": designs.USUAL_MULTIPLE if catch == "reported" else "estimated",
                "quota-bites": designs.USUAL_SHARE_OF_CUT,
            },
        },
        "by_age": model.has_absolute_ages,
        "years": result.settings["years"],
        "size_unit": result.quantities[model.family.projected].unit,
        "catch_unit": result.quantities["catch"].unit,
        **(_points_by_age(result) if model.has_absolute_ages else _POINTS_OF_BIOMASS),
    }


_POINTS_OF_BIOMASS = {
    "blim": "0.3 Bmsy",
    "f": "Fmsy",
    "trigger": "0.5 Bmsy",
    "blim_note": "",
    "lacks_blim": False,
}


def _points_by_age(result: Result) -> dict[str, Any]:
    found, agreed = points_in_force(result)
    points, lowest = found or Points(), number(min(one.estimate for one in result.series["ssb"]))
    if points.blim:
        given = (own := own_points(result)) and "blim" in own.given()
        note = f"Empty: the {'agreed' if agreed else 'given' if given else 'run’s own'} Blim."
    elif found is None:
        note = f"Empty: it is estimated first. If the data cannot define it, the lowest SSB, {lowest}, stands in."
    else:
        note = f"This stock has no Blim yet. Type one, or the lowest SSB, {lowest}, stands in and may understate the risk."
    shown = {
        "blim": (points.blim, ""),
        "f": (points.fmsy, "Fmsy"),
        "trigger": (points.msy_btrigger, "Btrigger" if found is None else "1.4 Blim"),
    }
    hints = {key: number(value) if value else name for key, (value, name) in shown.items()}
    return hints | {"blim_note": note, "lacks_blim": found is not None and not points.blim}


def duration(seconds: float) -> str:
    if seconds < 50:
        return "under a minute"
    minutes = max(round(seconds / 60), 1)
    if minutes >= 100:
        return f"about {number(seconds / 3600, 2)} hours"
    return f"about {number(minutes, 2) if minutes > 9 else minutes} minute{'s' * (minutes > 1)}"


def cost_in_words(design: Design) -> str:
    fits = f"{design.fits:,} fits" if design.fits else "No fits"
    more = " Two workers take half of that." * (design.seconds >= 100)
    return f"{fits}: {duration(design.seconds)} on one worker.{more}"


def fault_in_words(error: InputError) -> str:
    place = error.place.removeprefix(designs.PLACE).removeprefix(", ") or "This design"
    place = place.replace("procedures, entry", "procedure").replace("scenarios, entry", "scenario")
    return labelled(f"{place[0].upper()}{place[1:]}: {error.cause} {error.cure}")
