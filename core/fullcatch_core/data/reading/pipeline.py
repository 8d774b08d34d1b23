"""Sources and choices to a reading."""

from collections.abc import Sequence

from fullcatch_core.data import limits
from fullcatch_core.data._removals import completed_catch
from fullcatch_core.data._totals import with_sums
from fullcatch_core.data._warnings import warnings_of
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.reading._unrelated import catches_left_out, years_left_out
from fullcatch_core.data.reading.assembly import apply_timings, ready, settle
from fullcatch_core.data.reading.choices import Choice, how_to_choose
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.files import FileReader
from fullcatch_core.data.reading.manifest import MANIFEST, Details, read_manifest
from fullcatch_core.data.reading.report import Question, Reading, as_question
from fullcatch_core.data.reading.sources import Source, Unopened, bare_name, unpack
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.wording import listed


def read(sources: Sequence[Source], choices: Sequence[Choice] = ()) -> Reading:
    """What the sources hold. The first fault or open question is raised as an `InputError`."""
    reading = preview(sources, choices)
    if reading.questions:
        first = reading.questions[0]
        raise InputError(first.place, first.cause, first.cure)
    if not reading.series:
        place = listed(reading.ignored[:5]) or "Data"
        cause = " ".join(["nothing was read.", *reading.notes[:5]])
        raise InputError(place, cause, "Give a table with a column of years, or a stock's Lowestoft files.")
    check_stock(reading.data)
    return reading


def preview(sources: Sequence[Source], choices: Sequence[Choice] = ()) -> Reading:
    """What can be read, with every guess and open question. Only a limit raises an `InputError`."""
    files = unpack(sources)
    reading = Reading(series=[], notes=[], ignored=[], tables=[], questions=[])
    details = _details(files, choices, reading)
    budget = limits.Budget()
    readers = []
    for file in files:
        own = [choice for choice in choices if _names(choice, file, files)]
        if isinstance(file, Unopened):
            _report_unopened(file, own, reading)
        elif bare_name(file.name) != MANIFEST:
            known = [one for one in details if one.file == bare_name(file.name)]
            readers.append(FileReader(file, own, budget, known, beside=files))
            readers[-1].read()
    parts = [part for reader in readers for part in reader.parts]
    settle(parts)
    _check_choices(choices, files, readers, reading)
    for reader in readers:
        _report_file(reader, parts, files, reading)
    order = {(one.file, one.label): at for at, one in enumerate(details)}
    taken = sorted(
        ready(parts), key=lambda p: order.get((bare_name(p[0].guess.file), p[1].label), len(order))
    )
    reading.series = [draft.series() for _, draft in taken]
    if reading.series and not reading.questions:
        _complete(reading)
        reading.file_warnings = catches_left_out(parts) + years_left_out(parts)
        reading.warnings += reading.file_warnings
    if not reading.series and not reading.questions:
        for part in parts:
            if part.doubt and not part.choice.ignore:
                reading.questions.append(as_question(part.doubt, part.guess.file, part.guess.id))
                part.guess.ignored = False
    used = {bare_name(part.guess.file) for part, _ in taken}
    reading.ignored = [name for name in dict.fromkeys(reading.ignored) if name not in used]
    reading.notes = list(dict.fromkeys(reading.notes))
    return reading


def _complete(reading: Reading) -> None:
    """Add the sums of the fleets, and check the stock as a whole."""
    try:
        data, added = with_sums(reading.data)
        reading.series, reading.warnings = data.series, warnings_of(data)
    except InputError as fault:
        reading.questions.append(as_question(fault, reading.tables[0].file))
    else:
        catch = completed_catch(data)
        raised = [note for note in catch.by_age.notes if "proportions" in note] if catch else []
        reading.notes += [note for note in added + raised if note not in reading.warnings]


def _names(choice: Choice, file: Source, files: Sequence[Source]) -> bool:
    if any(other.name == choice.file for other in files):
        return file.name == choice.file
    return bare_name(choice.file).casefold() == bare_name(file.name).casefold()


def _details(files: Sequence[Source], choices: Sequence[Choice], reading: Reading) -> list[Details]:
    details = []
    for file in files:
        wanted = not any(choice.ignore and _names(choice, file, files) for choice in choices)
        if bare_name(file.name) == MANIFEST and wanted:
            try:
                details += read_manifest(file.name, file.content)
                reading.notes.append(
                    f"{file.name}: the kinds, names and units of exported series are taken from it."
                )
            except InputError as fault:
                reading.questions.append(as_question(fault, file.name))
    return details


def _ignore(reading: Reading, file: str, reason: str) -> None:
    reading.ignored.append(bare_name(file))
    reading.notes.append(f"{file} is ignored: {reason}")


def _report_unopened(file: Unopened, choices: Sequence[Choice], reading: Reading) -> None:
    if file.broken and not any(choice.ignore for choice in choices):
        cure = f"Save or zip it again, or ignore it {how_to_choose(file.name, ignore=True)}"
        reading.questions.append(Question(file=file.name, place=file.name, cause=file.reason, cure=cure))
    else:
        _ignore(reading, file.name, file.reason)


def _check_choices(
    choices: Sequence[Choice], files: Sequence[Source], readers: Sequence[FileReader], reading: Reading
) -> None:
    """A choice that reaches nothing is a fault, or a slip in it would leave the guess standing unseen."""
    for choice in choices:
        parts = [
            part for reader in readers if any(choice is c for c in reader.choices) for part in reader.parts
        ]
        ids = [part.guess.id for part in parts]
        labels = [draft.label for part in parts for draft in part.drafts]
        known = {label.casefold() for label in labels}
        absent = [label for label in choice.columns if label.casefold() not in known]
        if not any(_names(choice, file, files) for file in files):
            cause, cure = (
                "a choice names it, but it was not given.",
                suggest(choice.file, [f.name for f in files]),
            )
        elif any(part.faults or part.choice.ignore for part in parts):
            continue
        elif choice.table is not None and choice.table not in ids:
            cause, cure = f'it has no table "{choice.table}".', suggest(choice.table, ids)
        elif choice.sheet is not None and not any(part.guess.sheets for part in parts):
            cause, cure = f'it has no sheet "{choice.sheet}".', "Remove the sheet from the choice."
        elif absent:
            cause, cure = f'it has no column "{absent[0]}".', suggest(absent[0], labels[:40])
        else:
            continue
        reading.questions.append(Question(file=choice.file, place=choice.file, cause=cause, cure=cure))


def _report_file(
    reader: FileReader, parts: Sequence[Part], files: Sequence[Source], reading: Reading
) -> None:
    file = reader.source.name
    notes, timed = apply_timings(parts, file, reader.timings)
    for part in reader.parts:
        reading.questions += [as_question(fault, file, part.guess.id) for fault in part.faults]
        part.guess.ignored = not (part.faults or ready([part]) or any(draft.counted for draft in part.drafts))
        reading.tables.append(part.guess)
    for part in parts if timed else reader.parts:
        part.guess.columns = [draft.guess() for draft in part.drafts]
    if timed or not all(part.guess.ignored for part in reader.parts):
        reading.notes += reader.notes + notes + [note for part in reader.parts for note in _notes(part)]
    elif reader.listed:
        _ignore(
            reading, file, "it is a Lowestoft index file, which lists other files and holds no data itself."
        )
        given = {bare_name(other.name).casefold() for other in files}
        if absent := [name for name in reader.listed if bare_name(name).casefold() not in given]:
            reading.notes.append(f"{file} lists files that were not given: {listed(absent)}.")
    elif reader.timings:
        _ignore(reading, file, f"it holds the timings of {listed(reader.timings)}, and no index is so named.")
    elif len(reader.parts) == 1:
        _ignore(reading, file, _reason(reader.parts[0]))
        reading.notes += reader.notes
    else:
        _ignore(reading, file, "nothing in it is read.")
        reading.notes += reader.notes + [note for part in reader.parts for note in _notes(part)]


def _reason(part: Part) -> str:
    if part.choice.ignore:
        return "you chose to ignore it."
    if part.doubt:
        return part.doubt.cause
    return " ".join(dict.fromkeys(draft.left_out or "" for draft in part.drafts)) or "it has no values."


def _notes(part: Part) -> list[str]:
    if part.guess.ignored:
        return [f"{part.place} is left out: {_reason(part)}"]
    notes = [f"{part.place}: {note}" for note in part.notes]
    notes += [f"{part.place}: {note}" for draft in part.derived for note in draft.notes]
    left_out: dict[str, list[str]] = {}
    for draft in part.drafts:
        if draft.counted:
            notes.append(f"{part.place}{f', {draft.label}' * (len(part.drafts) > 1)}: {draft.left_out}")
        elif draft.left_out:
            left_out.setdefault(draft.left_out, []).append(f'"{draft.label}"')
        else:
            named = len(part.drafts) > 1 or part.guess.layout == "lowestoft-survey"
            notes += [f"{part.place}{f', {draft.label}' * named}: {note}" for note in draft.notes]
    for reason, labels in left_out.items():
        verb = "is left out:" if len(labels) == 1 else "are left out, each because"
        notes.append(f"{part.place}: {listed(labels)} {verb} {reason}")
    return notes
