"""What the model declares."""

from fullcatch_core.contracts._families import BY_AGE
from fullcatch_core.contracts._model import Model, numerics_in
from fullcatch_core.models.given._example import examples
from fullcatch_core.models.given._prepare import prepare
from fullcatch_core.models.given._settings import GivenSettings

SPEC = Model(
    name="given",
    title="From another assessment",
    assumes="Numbers and F at age are taken from another assessment as they are, and nothing is fitted. "
    "They give reference points, catch scenarios and the advice sheet.",
    method="SSB, Fbar and the catch follow from the numbers, F and biology, the catch by Baranov's equation.",
    citation="Cite the assessment that the numbers come from.",
    settings=GivenSettings,
    prepare=prepare,
    family=BY_AGE,
    can=frozenset({"project", "history"}),
    numerics=numerics_in("fullcatch_core.models.given"),
    examples=examples,
)
