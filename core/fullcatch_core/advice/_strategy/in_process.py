"""A whole evaluation in this process, which alone may use rules that are Python functions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from fullcatch_core.advice._strategy.analysis import STRATEGY_EVALUATION, plan, run_batch
from fullcatch_core.advice._strategy.design import PLACE
from fullcatch_core.advice._strategy.rules import Rule
from fullcatch_core.contracts._analysis import Analysis
from fullcatch_core.errors import InputError


def with_rules(rules: Mapping[str, Rule]) -> Analysis[Any, Any, Any, Any]:
    for name, rule in rules.items():
        if not callable(rule):
            raise InputError(f'Your rule "{name}"', "it is not a function.", "Give one that takes a Seen.")
    return replace(
        STRATEGY_EVALUATION, plan=partial(plan, rules=rules), run_step=partial(run_batch, rules=rules)
    )


def naming_rules(options: Mapping[str, Any], rules: Mapping[str, Rule]) -> dict[str, Any]:
    """A procedure with a rule's name follows it. A rule that no procedure names gets one that trusts the landings."""
    given = options.get("procedures", [])
    if not isinstance(given, list | tuple) or not all(isinstance(one, Mapping) for one in given):
        raise InputError(f"{PLACE}, procedures", "they are not a list of dictionaries.", "Give them so.")
    names = [one.get("name") for one in given]
    procedures = [{"rule": "own", **one} if one.get("name") in list(rules) else one for one in given]
    added = [{"name": name, "rule": "own"} for name in rules if name not in names]
    return {**options, "procedures": procedures + added}
