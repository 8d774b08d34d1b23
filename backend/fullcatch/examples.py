"""The example stocks, each added once with a queued run. One that was deleted stays away."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from fullcatch.runs.service import add_run
from fullcatch.stocks.service import add_stock, add_version
from fullcatch.stocks.tables import Stock
from fullcatch_core.engine import parse_settings
from fullcatch_core.models.registry import MODELS


def add_examples(db: Session) -> None:
    """The sweep sends their runs to the workers."""
    known = set(db.scalars(select(Stock.example_key)))
    for spec in MODELS.values():
        for example in spec.examples():
            if example.key not in known:
                stock = add_stock(db, example.name, example.description, example.key)
                add_run(db, add_version(db, stock, example.data), parse_settings(example.settings), None)
    db.commit()
