"""The example stocks, each added once to the first group with a queued run. One that was deleted stays away."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from fullcatch.groups.service import first_group
from fullcatch.jobs.tables import EXAMPLE
from fullcatch.runs.submission import add_run
from fullcatch.stocks.service import add_stock, add_version
from fullcatch.stocks.tables import Stock
from fullcatch_core.engine import parse_settings, prepare
from fullcatch_core.models.registry import MODELS


def add_examples(db: Session) -> None:
    """Workers fit their runs when they have nothing else to do."""
    known = set(db.scalars(select(Stock.example_key)))
    for spec in MODELS.values():
        for example in spec.examples():
            if example.key not in known:
                stock = add_stock(db, first_group(db).id, example.name, example.description, example.key)
                given = parse_settings(example.settings)
                filled = prepare(example.data, given).settings
                add_run(db, stock, add_version(db, stock, example.data), given, filled, None, EXAMPLE)
    db.commit()
