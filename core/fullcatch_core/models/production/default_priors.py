"""Priors that scale with the data, and the presets from published analyses."""

from math import exp, sqrt

from fullcatch_core.biomass._default_priors import growth_prior, scaled_priors
from fullcatch_core.biomass._settings import Resilience
from fullcatch_core.models.production.settings import Preset, ProcessError, ProductionPriors
from fullcatch_core.priors._positive import Beta, Fixed, Flat, GammaPrecision, Lognormal, layered

LIGHTLY_FISHED = Lognormal(median=0.9, sd=0.25)

PRESETS: dict[Preset, tuple[ProcessError, ProductionPriors]] = {
    "hammond-trenkel-1": (
        "normal",
        ProductionPriors(
            r=Lognormal(median=exp(-1.4), sd=0.5),
            K=Lognormal(median=700, sd=0.5),
            initial_depletion=Beta(a=20, b=6),
            process_sd=GammaPrecision(shape=100, rate=0.05),
            index_sd=GammaPrecision(shape=44, rate=2),
            q=Beta(a=4, b=8),
            effort_sd=GammaPrecision(shape=70, rate=1),
            effort_q=Beta(a=5.5, b=44.5),
        ),
    ),
    "hammond-trenkel-2": (
        "normal",
        ProductionPriors(
            r=Lognormal(median=exp(-2.8), sd=sqrt(1 / 3)),
            K=Lognormal(median=1000, sd=0.5),
            initial_depletion=Beta(a=20, b=6),
            process_sd=GammaPrecision(shape=120, rate=0.05),
            index_sd=GammaPrecision(shape=25, rate=2),
            q=Beta(a=2, b=4),
            effort_sd=GammaPrecision(shape=50, rate=1),
            effort_q=Beta(a=5, b=44),
        ),
    ),
    "meyer-millar-albacore": (
        "lognormal",
        ProductionPriors(
            r=Lognormal(median=exp(-1.38), sd=3.845**-0.5),
            K=Lognormal(median=exp(5.042905), sd=3.7603664**-0.5),
            initial_depletion=Fixed(value=1),
            process_sd=GammaPrecision(shape=3.785518, rate=0.010223),
            index_sd=GammaPrecision(shape=1.708603, rate=0.008613854),
            q=Flat(),
        ),
    ),
}


def default_priors(
    largest_catch: float, resilience: Resilience, lone_effort: float | None
) -> ProductionPriors:
    """`lone_effort` is the mean effort of a fit that ignores landings. There a flat fleet catchability would
    make the posterior improper, as nothing rules out a catch of zero, so it is centred on half of Fmsy.
    """
    half_fmsy = growth_prior(resilience).median / 4
    own = ProductionPriors(
        initial_depletion=LIGHTLY_FISHED,
        process_sd=Lognormal(median=0.07, sd=0.5),
        effort_sd=Lognormal(median=0.2, sd=0.5),
        effort_q=Lognormal(median=half_fmsy / lone_effort, sd=1) if lone_effort else Flat(),
        walk_scale=Lognormal(median=0.25, sd=0.5),
    )
    return layered(ProductionPriors, scaled_priors(largest_catch, resilience), own)
