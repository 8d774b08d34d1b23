"""The two sampled models: their data for each program, and the quantities on which the programs are compared."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fullcatch_core import engine
from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.data.series import StockData
from fullcatch_core.models.production.examples import appendix_example

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Peer:
    """`script` runs `job`. `named` turns its draws into the compared quantities, by Fullcatch's names."""

    name: str
    script: str
    job: dict
    named: Callable
    seeds: tuple


@dataclass(frozen=True)
class Case:
    title: str
    data: StockData
    settings: dict
    peers: list


def production():
    example, years = appendix_example(), range(2001, 2011)
    landings = example.data.by_year("landings", years)
    data = {
        "years": len(years),
        "limits": np.stack([landings, 2 * landings], axis=1).tolist(),
        **{kind: example.data.by_year(kind, years).tolist() for kind in ("effort", "index")},
    }
    shared = {"initial_depletion": 0.75, "q": 0.3, "effort_q": 0.1}
    shared |= {"process_precision": 2000, "index_precision": 22, "effort_precision": 70}
    same = ["r", "K", "msy", "initial_depletion", "effort_q", "b_over_bmsy"]
    job = {"watched": [*same, "q", "caught"], "draws": 2000}

    def named(draws):
        return {key: draws[key] for key in same} | {"q[Survey]": draws["q"], "catch": draws["caught"]}

    jags = job | {
        "model": str(HERE / "production.jags"),
        "data": data | {"inside": [1] * len(years)},
        "start": shared
        | {"r": 0.25, "K": 400, "caught": (1.4 * landings).tolist(), "depletion": [0.75] * 11},
        "warm_up": 5000,
        "thin": 100,
    }
    # Of warm-ups of 200, 400 and 1,000, this gave Stan the most effective draws a second.
    stan = job | {
        "model": str(HERE / "production.stan"),
        "start": shared | {"log_r": -1.4, "log_K": 6.5, "place": [0.5] * 10, "state": [0] * 11},
        "warm_up": 400,
    }
    peers = [
        Peer("JAGS", "jags.R", jags, named, (1, 2, 3)),
        Peer("Stan, centred", "stan.R", stan | {"data": data | {"centred": 1}}, named, (1, 2, 3, 4, 5)),
        Peer("Stan, non-centred", "stan.R", stan | {"data": data | {"centred": 0}}, named, (1, 2, 3, 4, 5)),
    ]
    return Case("Censored production, the appendix's ten years", example.data, example.settings, peers)


def survey_only(folder):
    stock = read(sources_from_paths([str(folder / "north-sea-cod")])).data
    settings = {"model": "survey-only", "years": [1983, 2014], "minimum_landing_size": 35}
    problem = engine.prepare(stock, settings)
    life, surveys = problem.biology, problem.surveys
    values = np.array([survey.values for survey in surveys])
    survey, row, column = np.nonzero(~np.isnan(values))
    data = {
        "years": len(problem.years),
        "ages": len(problem.ages),
        "surveys": len(surveys),
        "landing_size": 35,
        "age": problem.ages.tolist(),
        "cm": life.length.tolist(),
        "grams": life.grams.tolist(),
        "timing": [one.timing for one in surveys],
        "log_index": np.log(values[survey, row, column]).tolist(),
        **{
            name: (place + 1).tolist()
            for name, place in (("survey", survey), ("row", row), ("column", column))
        },
    }
    same = ["l50", "fleet_range", "lorenzen_alpha", "lorenzen_beta"]

    def named(draws):
        # JAGS lays a table out by column.
        f, log_n = (draws[key].reshape(*draws[key].shape[:2], *life.grams.T.shape) for key in ("f", "log_n"))
        found = {key: draws[key] for key in same} | {
            "fbar": f[:, :, problem.in_fbar].mean(axis=2),
            "ssb": (np.exp(log_n) * (life.grams * life.maturity).T / 1000).sum(axis=2),
            "recruitment": np.exp(log_n[:, :, 0]),
            f"q[{surveys[1].name}]": np.exp(draws["log_q"][..., 1]),
        }
        for k, one in enumerate(surveys):
            found |= {f"{key}[{one.name}]": draws[key][..., k] for key in ("a50", "survey_range")}
        return found

    job = {
        "model": str(HERE / "survey_only.jags"),
        "data": data,
        "start": {"log_f": [-0.5] * len(problem.years), "a50": [1.5, 1.5], "survey_range": [1.5, 1.5]},
        "watched": [*same, "f", "log_n", "log_q", "a50", "survey_range"],
        # The paper's burn-in.
        "warm_up": 4000,
        "draws": 2000,
        "thin": 20,
    }
    return Case("Survey only, North Sea cod", stock, settings, [Peer("JAGS", "jags.R", job, named, (1,))])
