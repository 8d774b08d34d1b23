"""The unit of numbers times weights."""

from fullcatch_core.data.series import Series
from fullcatch_core.data.units import fish_per_unit, grams_per_unit

# What stands for a unit that the data do not state.
UNKNOWN_WEIGHT, UNKNOWN_NUMBERS = "in the data's units", "in the catch at age's unit"
UNKNOWN_STOCK_NUMBERS, UNNAMED_UNIT = "in the numbers' unit", "unit of the landings"


def product_unit(numbers: Series, weights: Series) -> str:
    """The unit of numbers times weights."""
    count, grams = fish_per_unit(numbers), grams_per_unit(weights)
    if count and grams and count * grams == 1e6:
        return "t"
    return f"{numbers.unit} × {weights.unit}" if numbers.unit and weights.unit else UNKNOWN_WEIGHT
