"""The base of every kind of input."""

from pydantic import BaseModel, ConfigDict


class Strict(BaseModel):
    """Input in which an unknown key, NaN or infinity is an error."""

    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, validate_by_name=True, serialize_by_alias=True
    )
