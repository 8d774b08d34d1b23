from fullcatch import fit, read
from fullcatch_core.inference._spike_slab.ahead import compile_chain
from fullcatch_core.inference._spike_slab.moves import temper
from tests.shared_data import HADDOCK


def test_what_is_compiled_ahead_is_what_a_suspect_fit_needs():
    compile_chain()
    ahead = set(temper.signatures)
    settings = {"catch": "suspect", "years": [1986, 1998], "ages": [1, 5], "compare_reported": False}
    assert fit(read(HADDOCK), {"model": "state-space"} | settings).result.weighing
    assert set(temper.signatures) == ahead
