"""Each real sample with catch at age and an index fits with no settings. Those without ages are fitted elsewhere."""

import pytest

from fullcatch import fit, read
from fullcatch_frontend.exports.draws import draws_netcdf
from tests.shared_data import shared

FORMATS = ["asap3", "stock-synthesis", "blue-whiting", "nea-mackerel", "ns-haddock-2012", "wbss-herring"]
STOCKS = ["north-sea-cod-taf", "gulf-cod", "canadian-mackerel", "iceland-herring"]


@pytest.mark.parametrize("folder", [*(f"formats/{name}" for name in FORMATS), *STOCKS])
def test_a_sample_converges_on_defaults(folder):
    fitted = fit(read(shared(folder)))
    result = fitted.result
    assert result.converged, result.warnings
    assert all(0 < point.lower < point.estimate < point.upper for point in result.series["ssb"])
    assert draws_netcdf(fitted).startswith(b"CDF")
