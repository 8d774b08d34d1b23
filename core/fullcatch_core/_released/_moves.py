"""Where each name of a release lives now. Paths are within `fullcatch_core`."""

# A module that is gone, and the one that holds its names, but for those under `NAMES`.
MODULES = {
    "analysis.forecast": "advice",
    "analysis.forecast.advice": "advice._default_advice",
    "analysis.forecast.options": "contracts._forecast_options",
    "analysis.forecast.per_recruit": "equations._per_recruit",
    "analysis.forecast.projection": "advice._forecaster",
    "analysis.forecast.stocks": "contracts._projection",
    "analysis.forecast.table": "advice._forecast",
    "analysis.refits": "analysis._refits",
    "analysis.registry": "_analyses",
    "analysis.running": "_plans",
    "analysis.scan": "catch._scan",
    "analysis.spec": "contracts._analysis",
    "fitting": "_fitting",
    "inference.kernels": "inference._kernels",
    "inference.nuts": "inference.sampler",
    "inference.tempering": "inference._tempering",
    "models.biomass_indices": "biomass._indices",
    "models.bounds": "catch._bounds",
    "models.catch_evidence": "summaries._catch",
    "models.catch_history": "catch._reported",
    "models.cohort.biology": "ages._biology",
    "models.cohort.catches": "_released._models",
    "models.cohort.detection": "summaries._detection",
    "models.cohort.frame": "ages._frame",
    "models.cohort.schedules": "_released._models",
    "models.outliers": "summaries._outliers",
    "models.prior_density": "priors._density",
    "models.priors": "priors._positive",
    "models.production.dynamics": "equations._surplus_production",
    "models.replication": "summaries._replication",
    "models.result": "contracts._result",
    "models.robust_production.dynamics": "equations._mid_year_production",
    "models.settings": "contracts._settings",
    "models.spec": "contracts._model",
    "models.summaries": "summaries._estimates",
    "models.surplus": "summaries._surplus",
    "models.survey_only.dynamics": "equations._selectivity",
    "models.survey_only.priors": "priors._real",
    "models.survey_only.projection": "_released._models",
    "studies.trees": "inference._classification_tree",
}

# By the module of then: a name that went elsewhere, as "module", or "module:name" if it was also renamed.
NAMES = {
    "analysis.diagnostics.replicates": {"can_replicate": "_released._analyses"},
    "analysis.forecast.per_recruit": {"Schedules": "_released._contracts"},
    "analysis.forecast.stocks": {"f_for": "advice._forecaster"},
    "analysis.refits": {
        "watched": "analysis._refits:compared_series",
        "without_index": "_released._analyses",
    },
    "analysis.spec": {"AnalysisSpec": "_released._contracts"},
    "inference.kernels": {"Dice": "_released._inference"},
    "inference.nuts": {"Trace": "inference._kernels"},
    "inference.tempering": {"Sample": "inference._sample", "Bridge": "inference._tempering:TemperedTarget"},
    "models.biomass_indices": {
        "IndexChoice": "_released._analyses",
        "check_index_names": "data._observations",
    },
    "models.cohort.catches": {
        "CAP": "models.cohort.prepare",
        "FAR_CAP": "models.cohort.layout",
        "catches": "models.cohort.prepare:bounded_catch",
    },
    "models.cohort.surveys": {"surveys": "_released._models"},
    "models.bounds": dict.fromkeys(("P", "Period", "check_within", "disjoint"), "data._ranges"),
    "models.catch_history": {
        **dict.fromkeys(("MAX_YEARS", "MIN_YEARS", "choose_years"), "data._ranges"),
        **dict.fromkeys(("UNKNOWN_NUMBERS", "UNKNOWN_WEIGHT", "product_unit"), "data._product_units"),
    },
    "models.cohort.point_fit": {"climb": "models.cohort.point_fit:nearest_maximum"},
    "models.cohort.projection": {"project": "_released._models"},
    "models.robust_production.four_way": {"step": "_released._models:four_way_step"},
    "models.survey_only.precision": {"step": "_released._models:precision_step"},
    "models.cohort.settings": {"MortalityPeriod": "ages._settings"},
    "models.outliers": {
        "Outliers": "equations._outliers",
        **dict.fromkeys(("Likelihood", "OutlierShare", "OutlierWidth", "outliers_of"), "biomass._settings"),
    },
    "models.production.default_priors": {"R_RANGES": "biomass._default_priors"},
    "models.production.settings": {"Resilience": "biomass._settings"},
    "models.settings": dict.fromkeys(("AgeRange", "YearRange"), "data._ranges"),
    "models.spec": {"ModelSpec": "_released._contracts", "Problem": "contracts._problem"},
    "models.survey_only.dynamics": {
        "baranov": "equations._catch:baranov_catch",
        "lorenzen": "equations._survival",
        "survive": "equations._survival:follow_cohorts",
    },
    "models.survey_only.surveys": {"within": "data._ranges", "tabulate": "_released._models"},
}


# Arguments that were renamed, by the function of then.
ARGUMENTS = {
    "inference.kernels:hamiltonian": {"dice": "randoms"},
    "inference.tempering:sample_tempered": {"bridge": "target"},
    "models.cohort.catches:catches": {"biology": "life"},
    "models.catch_evidence:prior_drivers": {"watched": "parameters"},
}

# Today's classes whose instances still answer to attributes of then, and the class that supplies those.
ATTRIBUTES = {
    "catch._at_age:AgeCatch": ("_released._models:AgeCatchAttributes", ("groups", "lower", "upper")),
    "contracts._analysis:Analysis": ("_released._contracts:AnalysisSpec", ("step",)),
    "contracts._model:Model": ("_released._contracts:ModelSpec", ("fit", "predict", "project", "replicate")),
    "equations._per_recruit:Schedules": ("_released._contracts:Schedules", ("fecundity", "total")),
}
