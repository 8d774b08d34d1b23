"""Simulation studies."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("run_id", sa.String(32)),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("replicates", sa.Integer, nullable=False),
        sa.Column("seed", sa.Integer, nullable=False),
        sa.Column("batch", sa.Integer, nullable=False),
        sa.Column("engine", sa.String, nullable=False),
        sa.Column("finding", sa.String),
        sa.Column("report", sa.JSON),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("deleted_at", sa.DateTime),
        sa.PrimaryKeyConstraint("id", name="pk_studies"),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_studies_group_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_studies_run_id"),
    )
    op.create_index("ix_studies_group_id_created_at", "studies", ["group_id", "created_at"])
    op.create_index("ix_studies_run_id", "studies", ["run_id"])
    op.create_table(
        "study_outputs",
        sa.Column("study_id", sa.String(32), nullable=False),
        sa.Column("step", sa.Integer, nullable=False),
        sa.Column("output", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "step", name="pk_study_outputs"),
        sa.ForeignKeyConstraint(["study_id"], ["studies.id"], name="fk_study_outputs_study_id"),
    )
