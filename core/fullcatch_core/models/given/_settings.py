from typing import Literal

from pydantic import Field

from fullcatch_core.ages._settings import MortalityPeriods
from fullcatch_core.contracts._settings import BASIC, Settings
from fullcatch_core.data._ranges import AgeRange


class GivenSettings(Settings):
    model: Literal["given"] = "given"
    fbar_ages: AgeRange | None = Field(
        None, title="Ages of Fbar", description="As the assessment has them.", json_schema_extra=BASIC
    )
    plus_group: bool | None = Field(None, title="Last age is a plus group", json_schema_extra=BASIC)
    ages: AgeRange | None = Field(None, title="Ages", description="Older ones join the plus group.")
    natural_mortality: MortalityPeriods = Field(
        [], title="Natural mortality", description="In place of the data's."
    )
