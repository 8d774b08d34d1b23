from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, File, Form, UploadFile

from fullcatch.uploads.choices import parse_choices
from fullcatch_core.data.reading import Choice, Source
from fullcatch_core.errors import InputError


@dataclass(frozen=True)
class Upload:
    sources: list[Source]
    choices: list[Choice]


def _upload(
    files: Annotated[
        list[UploadFile], File(default_factory=list, description="Tables, Lowestoft files or zips")
    ],
    text: Annotated[str, Form(description="A table pasted from a spreadsheet")] = "",
    choices: Annotated[
        str, Form(description="A JSON list of choices, in place of the reader's guesses")
    ] = "[]",
) -> Upload:
    sources = [Source(file.filename or "file", file.file.read()) for file in files]
    if text.strip():
        sources.append(Source("Pasted table", text.encode(errors="replace")))
    if not sources:
        raise InputError(
            "Upload", "it holds no file and no table.", 'Send files as "files", or a table as "text".'
        )
    return Upload(sources, parse_choices(choices))


Uploaded = Annotated[Upload, Depends(_upload)]
