"""What the terms on a dashboard's first screen mean."""

import re

from fullcatch_frontend.figures.figure import Figure

_MEANINGS = {
    "landings": "The catch that was reported. It includes any discards that the data hold.",
    "bounds": "The least and the most that the catch may have been. They are given to the run, not estimated.",
    "SSB": "Spawning stock biomass: the weight of the mature fish.",
    "F": "Fishing mortality: the yearly rate at which fishing kills fish.",
    "Fbar": "Fishing mortality, averaged over the ages named.",
    "M": "Natural mortality: the yearly rate of all other deaths.",
    "recruitment": "The number of young fish that enter the stock.",
    "MSY": "Maximum sustainable yield: the largest catch that can be taken in the long run.",
    "Bmsy": "The biomass that gives the maximum sustainable yield.",
    "Fmsy": "The fishing mortality that gives the maximum sustainable yield.",
    "Blim": "The SSB below which recruitment is likely to be impaired.",
    "Bpa": "The estimate of SSB at which the true SSB is very likely above Blim.",
    "MSY Btrigger": "The SSB below which the advice rule lowers F.",
    "Flim": "The F that in the long run takes the stock to Blim.",
    "Fpa": "The highest F that keeps the chance of falling below Blim within 5%.",
    "rivals": "Other causes that can look like hidden catch. Each has its chance after the data, and before.",
    "p": "The share of honest data sets that would look at least this suspicious.",
}


def terms_in(sentences: list[str], panels: list[Figure]) -> dict[str, str]:
    names = [trace.get("name", "") for panel in panels for trace in panel.plot["data"]]
    text = " ".join([*sentences, *(panel.title for panel in panels), *names])
    return {
        term if term[0].isupper() or len(term) == 1 else term.capitalize(): meaning
        for term, meaning in _MEANINGS.items()
        if re.search(rf"\b{term}\b", text, re.IGNORECASE if len(term) > 1 else 0)
    }
