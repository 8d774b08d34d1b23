"""All that the user should be warned of in a stock's data, before any model is chosen."""

from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._removals import removals
from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData


def warnings_of(data: StockData) -> list[str]:
    return [concern.message for concern in review(data)] + assumptions_in(data)


def assumptions_in(data: StockData) -> list[str]:
    """The warnings of the rules by which gaps in the catch are filled and errors are understood."""
    found = removals(data)
    warnings = [str(found.no_ages)] if found.no_ages else []
    warnings += found.yearly.warnings * bool(found.total) + found.by_age.warnings * bool(found.numbers)
    warnings += [warning for index in data.of_kind("index") for warning in log_errors(data, index).warnings]
    return list(dict.fromkeys(warnings))
