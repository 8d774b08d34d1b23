"""Years in which a table by age and its yearly total disagree on whether anything was caught."""

import numpy as np

from fullcatch_core.data._catch.splitting import summed_totals
from fullcatch_core.data._catch.tables import CatchTables
from fullcatch_core.wording import year_list


def mark_unsampled(catch: CatchTables) -> None:
    """Zeros at every age, beside a total that is not zero, stand for ages that are not known."""
    tabled = [share for share in catch.shares if share.numbers is not None]
    empty = {share: ~(share.numbers > 0).any(axis=1) for share in tabled if share.numbers is not None}
    for share in tabled:
        assert share.numbers is not None
        alike = catch.of(share.fate)
        if share.fleet and share.total is not None:
            lost = empty[share] & (share.total > 0)
        else:
            total = summed_totals([one for one in alike if not (share.fleet and one.fleet)])
            if total is None:
                continue
            lost = np.all([empty[one] for one in alike if one in empty], axis=0) & (total > 0)
        if (lost := lost & (share.numbers == 0).any(axis=1)).any():
            share.numbers = np.where(lost[:, None], np.nan, share.numbers)
            catch.by_age.warnings.append(
                f"The {share.label} are zero at every age in {year_list(catch.years[lost])}, but their total is not. "
                "So their ages are taken as unknown there. If nothing was caught, set the total to 0."
            )
