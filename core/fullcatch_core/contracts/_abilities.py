"""What a model may declare that it can do, and an analysis that it needs."""

from typing import Literal

# "refit": it estimates from data, so a fit to fewer years means something. "indices": it fits indices, and has that
# setting. "bounds": its settings are `BoundedSettings`. "priors": its result has densities. The rest are `Numerics`'.
Ability = Literal[
    "refit", "indices", "bounds", "priors", "replicate", "predict", "project", "history", "closed_loop"
]
