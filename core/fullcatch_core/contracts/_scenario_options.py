"""What a group may ask of the catch-scenario table, and say about the stock in its standard graphs."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fullcatch_core.data.series import Strict


class Scenario(Strict):
    """`value` is the Fbar or the total catch in the year of advice, the SSB a year on, or a multiple of status quo F."""

    target: Literal["f", "catch", "ssb", "f-multiple"] = Field(title="Target")
    value: float = Field(ge=0, lt=1e20, title="Value")
    label: str | None = Field(None, min_length=1, max_length=80, title="Name")

    @model_validator(mode="after")
    def _alive(self) -> Self:
        if self.target == "ssb" and self.value == 0:
            raise ValueError("no F leaves an SSB of zero. Give a positive SSB.")
        return self


class StockCodes(Strict):
    """The entries that ICES requires in its standard-graph XML. The codes come from ICES's vocabularies."""

    stock_code: str | None = Field(None, max_length=80, title="Stock code, such as cod.27.47d20")
    contact: str | None = Field(None, max_length=200, title="Contact's email")
    category: float = Field(1, ge=1, lt=7, title="Stock category")
    purpose: Literal["Advice", "Bench", "InitAdvice"] = Field("Advice", title="Purpose")
    model_type: str = Field("A", max_length=20, title="Model type")
    model_name: str = Field("Fullcatch", max_length=80, title="Model name")
