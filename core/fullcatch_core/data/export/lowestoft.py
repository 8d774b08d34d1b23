"""A stock's data as a zip of Lowestoft files, under the names that SAM expects."""

import io
import re
import zipfile
from collections.abc import Collection, Sequence

from fullcatch_core.data._fleets import title_of
from fullcatch_core.data.reading.labels import fold
from fullcatch_core.data.reading.lowestoft import BY_YEAR, FULL, LABEL
from fullcatch_core.data.reading.lowestoft_kinds import CODES
from fullcatch_core.data.reading.manifest import DETAILS, MANIFEST, Details
from fullcatch_core.data.reading.numerals import is_value, shown
from fullcatch_core.data.series import KIND_LABELS, KINDS, NAMED_KINDS, Kind, Series, StockData

_FILES: dict[Kind, str] = {
    "landings": "la.dat",
    "catch_at_age": "cn.dat",
    "catch_weight": "cw.dat",
    "stock_weight": "sw.dat",
    "natural_mortality": "nm.dat",
    "maturity": "mo.dat",
    "f_before_spawning": "pf.dat",
    "m_before_spawning": "pm.dat",
    "fishing_mortality": "f.dat",
    "stock_numbers": "n.dat",
    "index": "survey.dat",
    "index_se": "survey_se.dat",
    "landing_fraction": "lf.dat",
    "landing_weight": "lw.dat",
    "discard_weight": "dw.dat",
}
# An index file gives these by position, with stars for any that a stock lacks.
_INDEXED: tuple[Kind, ...] = (*list(_FILES)[:8], "fishing_mortality", "stock_numbers", "index")
_CODES: dict[Kind, int] = {kind: code for code, kind in CODES.items()}


def lowestoft_zip(data: StockData) -> bytes:
    files: dict[str, list[str]] = {}
    manifest: list[Details] = []
    for series in data.series:
        file = _FILES.get(series.kind, f"{series.kind}.dat")
        if series.kind not in KINDS:
            file = _part_file(series, files)
        years, ages = _extent(series)
        label = LABEL
        if series.kind in NAMED_KINDS:
            label = _fleet_name(series.name, [one.label for one in manifest if one.file == file])
            title = "Survey indices" if series.kind == "index" else "Errors of survey indices"
            header = [title, str(100 + len(data.of_kind(series.kind)))]
            files.setdefault(file, header).extend(_fleet(series, label, years, ages))
        else:
            files[file] = _table(series, years, ages)
        given = {(point.year, point.age) for point in series.values}
        padding = [(year, age) for year in years for age in ages if (year, age) not in given]
        details = series.model_dump(exclude={"values"})
        manifest.append(Details(file=file, label=label, by_age=ages != [None], padding=padding, **details))
    listed = [_FILES[kind] if _FILES[kind] in files else "****" for kind in _INDEXED]
    if set(listed) != {"****"}:
        files["index.txt"] = ["Exported from Fullcatch", "1", *listed]
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for file, lines in files.items():
            archive.writestr(file, "\n".join(lines) + "\n")
        archive.writestr(MANIFEST, DETAILS.dump_json(manifest, exclude_defaults=True, indent=1))
    return stream.getvalue()


def _part_file(series: Series, taken: Collection[str]) -> str:
    """For example discards_at_age_trawl.dat."""
    name = re.sub(r"[^a-z0-9]+", "_", fold(series.name))[:60].strip("_")
    file = f"{series.kind}_{name}.dat"
    return f"{series.kind}_{name}_{len(taken)}.dat" if file in taken else file


def _extent(series: Series) -> tuple[range, list[int | None]]:
    years = [point.year for point in series.values]
    ages = [point.age for point in series.values if point.age is not None]
    return range(min(years), max(years) + 1), [*range(min(ages), max(ages) + 1)] if ages else [None]


def _rows(series: Series, years: range, ages: Sequence[int | None]) -> list[str]:
    known = {(p.year, p.age): shown(p.value) for p in series.values if p.value is not None}
    return ["\t".join(known.get((year, age), "-1") for age in ages) for year in years]


def _table(series: Series, years: range, ages: list[int | None]) -> list[str]:
    yearly = ages == [None]
    return [
        (KIND_LABELS[series.kind] if series.kind in KINDS else title_of(series))
        + (f" ({series.unit})" if series.unit else ""),
        f"1 {_CODES.get(series.kind, 0)}",
        f"{years[0]} {years[-1]}",
        "1 1" if yearly else f"{ages[0]} {ages[-1]}",
        str(BY_YEAR if yearly else FULL),
        *_rows(series, years, ages),
    ]


def _fleet_name(name: str, taken: Sequence[str]) -> str:
    """A name that no Lowestoft reader takes for a comment or a row of numbers."""
    plain = name if name.isascii() else fold(name)
    plain = " ".join(re.sub(r"[^A-Za-z0-9_().+-]", " ", plain).split())[:100].strip()
    if not plain[:1].isalpha() or is_value(plain.split()[0]):
        plain = f"Fleet_{plain}"
    return f"{plain} ({len(taken) + 1})" if plain.casefold() in map(str.casefold, taken) else plain


def _fleet(series: Series, name: str, years: range, ages: list[int | None]) -> list[str]:
    span = f"{ages[0]} {ages[-1]}"
    if ages == [None]:
        first, last = series.age_range or (0, 0)
        span = f"{first} {last}" if last > first and series.measure != "ssb" else "-1 -1"
    timing = "0 1" if series.timing is None else f"{shown(series.timing)} {shown(series.timing)}"
    rows = [f"1\t{row}" for row in _rows(series, years, ages)]
    return [name, f"{years[0]} {years[-1]}", f"1 1 {timing}", span, *rows]
