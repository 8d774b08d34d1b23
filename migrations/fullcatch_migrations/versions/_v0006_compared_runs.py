"""The further runs of a link that opens a comparison."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "compared_runs",
        sa.Column("link_id", sa.String(32), nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.PrimaryKeyConstraint("link_id", "position", name="pk_compared_runs"),
        sa.ForeignKeyConstraint(["link_id"], ["links.id"], name="fk_compared_runs_link_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_compared_runs_run_id"),
    )
    op.create_index("ix_compared_runs_run_id", "compared_runs", ["run_id"])
