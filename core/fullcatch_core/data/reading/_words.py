"""The words for each thing that a header can name, in English, French and Spanish."""

import re


def any_of(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{alternatives})\b")


LANDED = any_of(
    "landings?|landed|land|retained|debarquements?|debarquees?|desembarques?|desembarcos?|descargas?|caton|laton"
)
DISCARDED = any_of("discards?|discarded|dis|rejets?|descartes?")
CATCH = any_of("catch(?:es)?|captures?|capturas?|prises?|yield|harvest|obs c|totalcatch")
EFFORT = any_of("efforts?|esfuerzos?|days fished|fishing days|hours fished|obs e")
INDEX = any_of(
    "[a-z]?[cl]pue|pue|index(?:es)?|indices?|idx|surveys?|abundance|abondance|abundancia|releves?"
    "|campagnes?|campanas?|tuning|obs i|catch rates?|taux de captures?"
    r"|(?:catch|captures?|capturas?|prises?) p[eao]r (?!year|an|month|age|area|fleet|country)\w+.*"
)
SURVEY_NAME = any_of("ibts|bts|bits|rv|evhoe|heras|acoustics?|acoustique|acustic[ao]")
ERROR = any_of("se|cv|sd|stdev|stderr|logse|logsd|std err(?:or)?|standard errors?|erreur type|error estandar")
LOWER = any_of("lower|low|lo|min|minimum|inferieure?|inferior")
UPPER = any_of("upper|high|hi|max|maximum|superieure?|superior")
DERIVED = any_of(
    "multipliers?|predicted|pred|fitted|fit|residuals?|resid|ratio|percent|pct|share|advice|tac|quota|limit"
    "|price|revenue|cost|flag|id|code|var|variance|lengths?|depth|temperature|forecast|hauls|stations|month|date"
)
ADVISED = any_of(
    "advised|agreed|recommended|proposed|planned|predicted|projected|forecast(?:ed)?|expected|allowable|allowed"
    "|permitted|acceptable|(?:conseille|recommande|prevu|autorise|convenu)e?s?|admissibles?|permisibles?"
    "|(?:recomendad|aconsejad|acordad|previst|autorizad)[ao]s?"
)
ADVICE = any_of(
    rf"{ADVISED.pattern}|advice|adv|corresp\w*|recommendations?|forecasts|predictions?|projections?|tacc?s?|tal|quotas?"
    "|limits?|abcs?|ofls?|acls?|allocations?|guidelines?|avis|cuotas?|asesoramiento"
    "|^msy$|at f? ?msy|msy (?:catch|landings|yield|approach)"
    "|(?:catch|landings|harvest) (?:targets?|caps?|ceilings?|options?|scenarios?)"
)
HARVEST_RATE = any_of("(?:harvest|exploitation) (?:rates?|ratios?|fractions?)")
LOG = any_of("log|ln")
DISCARDS = any_of(f"{DISCARDED.pattern}|bycatch|by catch|unallocated|unreported")
NOT_AN_AMOUNT = any_of("rates?|props?|proportions?|fractions?|frac|survival|mortality|taux|tasa")
COMPOSITION = any_of("props?|proportions?|percent(?:ages?)?|compositions?|comps?|agecomps?|paa")
WEIGHT = any_of("weights?|wts?|waa|poids|pesos?")
STOCK = any_of("stock|population|poblacion")
SPAWNING = any_of("before spawning|spwn|prop|proportion")
NOT_BY_AGE = re.compile(r"^(?!.*\bage\b).*\b(?:by|at|per) (?:fleet|gear|quarter|month|area|country|length)\b")
GENERIC = any_of(
    "values?|valeurs?|valor(?:es)?|data|obs|observations?|observed|estimate|est|x|n|numbers?|freq"
)
