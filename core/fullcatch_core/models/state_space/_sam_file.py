"""Reads the configuration that SAM saves, often as model.cfg, into named settings.

The file lists options as `$name`, comments and then values. A matrix has a row for each fleet, the fisheries
first and the surveys in the order of their file, and a column for each age; equal numbers share a parameter.
"""

from collections.abc import Sequence
from typing import Any

from fullcatch_core.data.series import Series
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space._presets import Groups
from fullcatch_core.wording import listed, year_list

PLACE = "Settings, sam_configuration"
_F_CORRELATIONS = {"0": "independent", "1": "equal", "2": "ar"}
_RECRUITMENT = {"0": "random-walk", "1": "ricker", "2": "beverton-holt", "3": "constant"}
_ERRORS = {"ID": "independent", "AR": "ar", "NA": None}
_MEASURES = {"-1": None, "0": "ssb", "5": "biomass", "6": "numbers"}
_UNUSED = {"-1", "NA"}

# Options that we lack: what each does, and the values that turn it off.
_LACKING = {
    "keyQpow": ("catchability that depends on density", _UNUSED),
    "obsLikelihoodFlag": ("an additive logistic normal likelihood", {"LN"}),
    "fixVarToWeight": ("variances fixed by weights", {"0"}),
    "fracMixF": ("heavy-tailed steps in F", {"0"}),
    "fracMixN": ("heavy-tailed steps in N", {"0"}),
    "fracMixObs": ("heavy-tailed observations", {"0"}),
    "constRecBreaks": ("breaks or knots in recruitment", set()),
    "predVarObsLink": ("a variance that depends on the prediction", _UNUSED),
    "stockWeightModel": ("a process for weights in the stock", {"0"}),
    "catchWeightModel": ("a process for weights in the catch", {"0"}),
    "matureModel": ("a process for maturity", {"0"}),
    "mortalityModel": ("a process for natural mortality", {"0"}),
    "keyXtraSd": ("extra sds for single observations", set()),
    "logNMeanAssumption": ("a mean or mode, not a median, for N", {"0"}),
    "initState": ("parameters for the first year's states", {"0"}),
    "recruitmentAutocorrelation": ("autocorrelated recruitment", {"0"}),
    "keyLogFmu": ("F that reverts to a mean", _UNUSED),
    "keyLogFrho": ("F that reverts to a mean", _UNUSED),
    "keyVarLogP": ("a partial survey", set()),
    "keyLogFseason": ("seasons", _UNUSED),
    "seasonTimes": ("seasons", {"0", "1"}),
}
# These mean something only beside one of the above, or repeat another option.
_IDLE = {
    *(
        "keyStockWeightMean",
        "keyStockWeightObsVar",
        "keyCatchWeightMean",
        "keyCatchWeightObsVar",
        "keyMatureMean",
    ),
    *("keyMortalityMean", "keyMortalityObsVar", "hockeyStickCurve", "isFishingSeason"),
    *("seasonFirstYear", "seasonFixedEffect"),
}


class _File:
    def __init__(self, text: str) -> None:
        self.options: dict[str, list[str]] = {}
        self.read: set[str] = set()
        self.lacking: list[str] = []
        values: list[str] = []
        for line in text.splitlines():
            words = line.partition("#")[0].replace('"', " ").split()
            if words and words[0].startswith("$"):
                values = self.options[words[0][1:]] = words[1:]
            else:
                values += words

    def words(self, name: str, count: int | None = None) -> list[str]:
        self.read.add(name)
        words = self.options.get(name, [])
        if count is not None and len(words) != count:
            cause = f"it has {len(words)} values, but this stock's fleets and these ages need {count}."
            raise InputError(
                f"{PLACE}, ${name}",
                cause if name in self.options else "it is missing.",
                "Give the whole file that SAM saved for these data.",
            )
        return words

    def numbers(self, name: str, count: int | None = None) -> list[int]:
        try:
            return [-1 if word == "NA" else int(word) for word in self.words(name, count)]
        except ValueError:
            raise InputError(
                f"{PLACE}, ${name}", "it holds more than whole numbers.", "Save it from SAM again."
            ) from None

    def coded(self, name: str, meanings: dict[str, Any], count: int | None) -> list[Any]:
        words = self.words(name, count)
        self.lacking += [f"${name} {word}" for word in sorted(set(words) - set(meanings))]
        return [meanings.get(word) for word in words]

    def groups(self, name: str, fleets: Sequence[str], ages: Sequence[int]) -> dict[str, Groups]:
        keys = iter(self.numbers(name, len(fleets) * len(ages)))
        found: dict[str, dict[int, list[int]]] = {}
        for fleet in fleets:
            for age in ages:
                if (key := next(keys)) >= 0:
                    found.setdefault(fleet, {}).setdefault(key, []).append(age)
        every = [key for row in found.values() for key in row]
        if len(set(every)) < len(every):
            self.lacking.append(f"${name} (one parameter for several fleets)")
        return {fleet: list(row.values()) for fleet, row in found.items()}


def settings_from(
    text: str, fisheries: list[str], surveys: list[Series], catch: Series | None
) -> dict[str, Any]:
    """Raises an `InputError` that names every option in use that has no setting here."""
    file, fleets = _File(text), [*fisheries, *(survey.name for survey in surveys)]
    [first], [last] = file.numbers("minAge", 1), file.numbers("maxAge", 1)
    ages = range(first, last + 1)
    if not 0 <= first < last <= 200:
        raise InputError(PLACE, f"its ages run from {first} to {last}.", "Correct $minAge and $maxAge.")
    # Older versions give one flag, for the catch.
    plus = file.numbers("maxAgePlusGroup") + [0] * len(fleets)
    errors = file.coded("obsCorStruct", _ERRORS, len(fleets))
    measures = file.coded("keyBiomassTreat", _MEASURES, len(fleets))
    f_correlations = file.coded("corFlag", _F_CORRELATIONS, None) or [None]
    for name, chosen in (("corFlag", f_correlations), ("obsCorStruct", errors[: len(fisheries)])):
        file.lacking += [f"${name} (a different choice for each fishery)"] * (len(set(chosen)) > 1)
    by_age = fisheries + [survey.name for survey in surveys if survey.ages]

    def groups(name: str, kept: list[str], columns: Sequence[int] = ages) -> dict[str, Groups]:
        return {fleet: one for fleet, one in file.groups(name, fleets, columns).items() if fleet in kept}

    settings: dict[str, Any] = {
        "ages": (first, last),
        "plus_group": bool(plus[0]),
        "fbar_ages": tuple(file.numbers("fbarRange", 2)),
        "recruitment": file.coded("stockRecruitmentModelCode", _RECRUITMENT, 1)[0],
        "f_correlation": f_correlations[0],
        "catch_correlation": errors[0],
        "f_state_groups": groups("keyLogFsta", fisheries),
        "f_sd_groups": groups("keyVarF", fisheries),
        "n_sd_groups": file.groups("keyVarLogN", [""], ages).get(""),
        "catchability_groups": groups("keyLogFpar", by_age[len(fisheries) :]),
        "sd_groups": groups("keyVarObs", by_age),
        "distance_groups": groups("keyCorObs", by_age, ages[:-1]),
        "scaled_catch_years": _scaled_years(file, len(ages)),
        "indices": {
            survey.name: {"plus_group": bool(plus[i]), "correlation": errors[i], "measure": measures[i]}
            for i, survey in enumerate(surveys, len(fisheries))
        },
    }
    f_states = [group for own in settings["f_state_groups"].values() for group in own]
    _check_keyed(file, "$keyLogFsta (an F fixed at 0", catch, f_states, ages)
    for survey in surveys:
        own = settings["catchability_groups"].get(survey.name, [])
        _check_keyed(file, f"$keyLogFpar (a catchability of {survey.name} fixed at 1", survey, own, ages)
    _refuse_lacking(file)
    return settings


def _check_keyed(file: _File, what: str, series: Series | None, groups: list[list[int]], ages: range) -> None:
    """A key of −1 at an age that has values fixes its parameter."""
    seen = {point.age for point in series.values if (point.value or 0) > 0} if series else set()
    if bare := seen.intersection(ages).difference(*groups):
        file.lacking.append(f"{what} at age {year_list(age for age in ages if age in bare)})")


def _scaled_years(file: _File, ages: int) -> list[int | list[int]]:
    years = file.numbers("keyScaledYears")
    keys = file.numbers("keyParScaledYA", len(years) * ages if years else None)
    if file.numbers("noScaledYears") == [0]:
        return []
    shared: dict[int, list[int]] = {}
    for row, year in enumerate(years):
        of_year = set(keys[row * ages : (row + 1) * ages])
        if len(of_year) > 1:
            file.lacking.append("$keyParScaledYA (a catch multiplier by age)")
        if max(of_year) >= 0:
            shared.setdefault(max(of_year), []).append(year)
    return [group if len(group) > 1 else group[0] for group in shared.values()]


def _refuse_lacking(file: _File) -> None:
    for name, words in file.options.items():
        meaning, off = _LACKING.get(name, ("unknown here", {"0", *_UNUSED}))
        if name not in file.read | _IDLE and set(words) - off:
            file.lacking.append(f"${name} ({meaning})")
    if file.lacking:
        raise InputError(
            PLACE,
            f"Fullcatch lacks {listed(dict.fromkeys(file.lacking))}, so it would not give SAM's answer.",
            "To fit without them, set them back to SAM's defaults in the file.",
        )
