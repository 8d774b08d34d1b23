"""The reference points that a group has agreed for a stock."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "agreed_points",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("stock_id", sa.String(32), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("points", sa.JSON, nullable=False),
        sa.Column("unit", sa.String),
        sa.Column("fbar_ages", sa.JSON),
        sa.Column("reason", sa.String, nullable=False),
        sa.Column("run_id", sa.String(32)),
        sa.Column("author_id", sa.String(32)),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_agreed_points"),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_agreed_points_stock_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_agreed_points_run_id"),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_agreed_points_author_id"),
    )
    op.create_index("ix_agreed_points_stock_id_number", "agreed_points", ["stock_id", "number"], unique=True)
