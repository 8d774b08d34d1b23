"""What a run keeps while the analyses in its settings go on."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "unfinished_results",
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("steps", sa.Integer, nullable=False),
        sa.Column("result", sa.JSON, nullable=False),
        sa.Column("draws", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("run_id", name="pk_unfinished_results"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_unfinished_results_run_id"),
    )
    op.create_table(
        "run_step_outputs",
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("step", sa.Integer, nullable=False),
        sa.Column("output", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("run_id", "step", name="pk_run_step_outputs"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_run_step_outputs_run_id"),
    )
