"""All that the user should be warned of in a stock's data, before any model is chosen."""

from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._removals import completed_catch
from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData


def warnings_of(data: StockData) -> list[str]:
    return [concern.message for concern in review(data)] + assumptions_in(data)


def assumptions_in(data: StockData) -> list[str]:
    """The warnings of the rules by which gaps in the catch are filled and errors are understood."""
    warnings = []
    if catch := completed_catch(data):
        by_age = [str(catch.no_ages)] if catch.no_ages else catch.by_age.warnings * bool(catch.ages)
        warnings = catch.yearly.warnings * any(share.total is not None for share in catch.shares) + by_age
    warnings += [warning for index in data.of_kind("index") for warning in log_errors(data, index).warnings]
    return list(dict.fromkeys(warnings))
