"""What the advice sheet says, whatever its format, and the sheet as one HTML file that prints."""

from base64 import b64encode
from dataclasses import dataclass, field

from markupsafe import Markup

from fullcatch_core.advice._advice_wording import headline
from fullcatch_core.contracts._result import Result
from fullcatch_core.models.registry import MODELS
from fullcatch_frontend._advice.panels import panels
from fullcatch_frontend._advice.status import status_sentence, status_table
from fullcatch_frontend._advice.summary import Summary, summary_of
from fullcatch_frontend._advice.tables import Table, forecast_tables, points_table
from fullcatch_frontend._dashboard.labels import labelled
from fullcatch_frontend._dashboard.story import story_of
from fullcatch_frontend._dashboard.tables import bound_rows
from fullcatch_frontend.assets import STATIC_FOLDER
from fullcatch_frontend.exports.report import Subject
from fullcatch_frontend.rendering import render

_MOST_WARNINGS, _MOST_PERIODS = 14, 6


@dataclass(frozen=True)
class Section:
    """Its parts show in this order. One with a `figure` shows the four panels, with that caption."""

    heading: str
    paragraphs: list[str] = field(default_factory=list)
    figure: str = ""
    tables: list[Table] = field(default_factory=list)
    bullets: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Sheet:
    title: str
    subtitle: str
    alarm: str
    headline: list[str]
    sections: list[Section]
    footer: str
    summary: Summary


def sheet_of(result: Result, subject: Subject) -> Sheet:
    summary = summary_of(result)
    table, model = summary.table, MODELS[result.model]
    state = summary.estimates("fbar"), summary.estimates("ssb"), table.points
    doubt = any(point.lower < point.upper for point in summary.series["ssb"])
    caption = f"Summary of the assessment. SSB and recruitment in {table.first_year.year} are those of the forecast."
    caption += f" Bands and whiskers are {result.settings['interval']:.0%} intervals." * doubt
    points = [points_table("points", table.points, table.points_source, summary.units["ssb"])] * bool(
        table.points.values()
    )
    return Sheet(
        title=subject.title,
        subtitle=f"Advice on fishing opportunities for {table.year} · {subject.subtitle}",
        alarm="" if result.converged else "The assessment did not converge. Do not rely on this advice.",
        headline=headline(table, summary.units["catch"]),
        sections=[
            Section("Stock development over time", [status_sentence(*state)], caption),
            Section("Stock and exploitation status", tables=[status_table(*state), *points]),
            Section("Catch scenarios", tables=forecast_tables(result)),
            Section(
                "Basis and quality of the assessment",
                [f"{model.title}. {model.assumes}", *_bounds(result), *_catch_finding(result)],
                bullets=_quality(result, summary),
            ),
        ],
        footer=f"Made with Fullcatch {result.engine}, by ICES's methods and in its layout. ICES has not issued it.",
        summary=summary,
    )


def _bounds(result: Result) -> list[str]:
    """The advice rests on them, and they are the group's judgement."""
    periods = [
        f"{row.years}, {row.subject}: {row.limits}"
        + f", with a chance of {row.chance} before the data" * (row.chance is not None)
        + f" ({row.reason})" * bool(row.reason)
        for row in bound_rows(result)
    ]
    more = [f"and {len(periods) - _MOST_PERIODS} more, in the run's report"] * (len(periods) > _MOST_PERIODS)
    return [f"Bounds on the catch. {'; '.join(periods[:_MOST_PERIODS] + more)}."] * bool(periods)


def _catch_finding(result: Result) -> list[str]:
    """With its caveats. A run that fitted no catch has none."""
    return story_of(result).lead[:1] if result.catch_record else []


def _quality(result: Result, summary: Summary) -> list[str]:
    failed = [answer["findings"][0] for answer in result.analyses.values() if answer.get("passed") is False]
    story = story_of(result)
    ranked = [
        *result.warnings[: not result.converged],
        *failed,
        *[f"{story.pending}."] * bool(story.pending),
        *story.warnings,
        *result.drivers,
        *story.bookkeeping,
    ]
    doubts = [labelled(one) for one in ranked]
    more = [f"The run's report has {len(doubts) - _MOST_WARNINGS} more warnings."] * (
        len(doubts) > _MOST_WARNINGS
    )
    return [*summary.table.cautions, *doubts[:_MOST_WARNINGS], *more]


def sheet_html(result: Result, subject: Subject) -> bytes:
    sheet = sheet_of(result, subject)
    styles = Markup((STATIC_FOLDER / "css/advice-sheet.css").read_text(encoding="utf-8"))
    picture = b64encode(panels(sheet.summary, "svg")).decode()
    return render("advice_sheet.html", sheet=sheet, styles=styles, picture=picture).encode()
