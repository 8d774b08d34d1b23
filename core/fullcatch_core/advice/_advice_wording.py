"""The advice in words, as it opens the findings and the sheet."""

from fullcatch_core.advice._rounding import reads_as_one, whole
from fullcatch_core.advice._scenario_answer import ScenarioTable
from fullcatch_core.data._product_units import UNKNOWN_WEIGHT
from fullcatch_core.wording import chance


def in_words(unit: str) -> str:
    """A unit as it follows an amount in a sentence."""
    return {"t": "tonnes", UNKNOWN_WEIGHT: f"({unit})"}.get(unit, unit)


def headline(table: ScenarioTable, unit: str) -> list[str]:
    def amount(value: float) -> str:
        return f"{whole(value)} {in_words(unit)}".strip()

    if table.advice is None:
        return [
            f"There is no advice for {table.year}, as the advice rule needs Fmsy and MSY Btrigger.",
            *table.lacking,
        ]
    advised, remark = table.advice.outcome, table.advice.remark
    if advised is None:
        return [f"There is no advice for {table.year}. {remark}"]
    if advised.catch == 0:
        return [f"When the MSY approach is applied, there should be zero catch in {table.year}.", remark]
    found = [
        f"When the MSY approach is applied, catches in {table.year} should be no more than {amount(advised.catch)}."
    ]
    if remark:
        found.append(remark)
    quota = advised.quota
    if quota and table.multiplier and not reads_as_one(table.multiplier):
        landed = f", of which {whole(quota.landings)} would be landed" * bool(table.landed_share)
        found.append(
            f"That counts all removals. If misreporting goes on, with {table.multiplier:.2f} removed for each unit "
            f"reported, the quota that gives them is {amount(quota.catch)}{landed}."
        )
        if quota.risk_if_ignored is not None and quota.risk_if_it_goes_on is not None:
            found.append(
                f"The chance of SSB under Blim in {table.year + 1} is then {chance(quota.risk_if_it_goes_on)}. "
                f"With no deduction it is {chance(quota.risk_if_ignored)}."
            )
        return found
    if table.landed_share:
        found.append(
            f"If discarding goes on as lately, that means landings of no more than {amount(advised.landings)}."
        )
    if quota:
        found.append(
            "Nothing is deducted for misreporting, as the best estimate is that recent catches were as reported."
        )
        if quota.risk_if_ignored is not None and advised.risk is not None:
            found.append(
                f"They may not have been: allowing for that, the chance of SSB under Blim in {table.year + 1} is "
                f"{chance(quota.risk_if_ignored)}, against {chance(advised.risk)} if the quota is kept to."
            )
    return found
