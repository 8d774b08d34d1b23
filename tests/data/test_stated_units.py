"""Units that are stated after a fit label its result only where a fit with them gives the same."""

import numpy as np
import pytest

from fullcatch.runs._later_units import LaterUnits
from fullcatch_core import engine
from fullcatch_core.data._stated_units import USUAL_UNITS, UnitEdit, only_adds, unit_labels, with_units
from fullcatch_core.data.edits import CellEdit, apply_edits
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.state_space._simulator import Scenario, simulate

SIMULATED = simulate(Scenario(years=20, ages=6), np.random.default_rng(0)).data


def stated(data, **units):
    kinds = [one.kind for one in data.series if one.kind in USUAL_UNITS]
    return with_units(data, [UnitEdit(kind=kind, unit=units.get(kind, USUAL_UNITS[kind])) for kind in kinds])


BARE = stated(SIMULATED, **dict.fromkeys(USUAL_UNITS))


def test_a_relabelled_result_is_the_result_of_a_fit_with_the_units():
    settings = {"model": "state-space", "analyses": ["forecast"]}
    data = stated(BARE)
    old, new = (engine.fit(one, settings).result for one in (BARE, data))
    relabelled = LaterUnits(unit_labels(data), 2).applied_to(old)
    assert old.quantities != new.quantities
    assert (relabelled.quantities, relabelled.series) == (new.quantities, new.series)
    assert relabelled.findings == new.findings
    assert "data's units" not in relabelled.model_dump_json()


@pytest.mark.parametrize(
    "units",
    [{"stock_weight": "g"}, {"catch_at_age": "millions"}, {"true_catch": "kt"}, {"catch_weight": None}],
)
def test_units_that_call_for_a_conversion_or_leave_one_out_label_nothing(units):
    assert unit_labels(stated(BARE, **units)) == {}


def test_fleets_in_different_units_label_nothing_and_their_sum_is_converted():
    fleets = [yearly_series("fleet_landings", name, [2001, 2002], [1, 2]) for name in ("trawl", "line")]
    edits = [
        UnitEdit(kind="fleet_landings", name=name, unit=unit)
        for name, unit in (("trawl", "t"), ("line", "kt"))
    ]
    data = with_units(StockData(series=fleets), edits)
    assert data.by_year("landings", [2001, 2002]).tolist() == [1001, 2002]
    assert unit_labels(data) == {}


def test_only_data_that_keep_the_runs_values_and_units_can_label_it():
    def edited(year):
        return apply_edits(stated(BARE), [CellEdit(kind="catch_at_age", year=year, age=1, value=5)])

    assert only_adds(BARE, edited(2006))
    assert not only_adds(BARE, edited(2005))
    assert not only_adds(stated(BARE), stated(BARE, catch_at_age="millions"))
