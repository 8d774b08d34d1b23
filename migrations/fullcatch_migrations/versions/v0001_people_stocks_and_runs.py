"""People and groups, stocks and their data, jobs, runs, and the record."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_LIVE = sa.text("deleted_at IS NULL")


def upgrade() -> None:
    op.create_table(
        "groups",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("served_at", sa.DateTime),
        sa.PrimaryKeyConstraint("id", name="pk_groups"),
    )
    op.create_table(
        "password_attempts",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("username_digest", sa.String, nullable=False),
        sa.Column("address", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_password_attempts"),
    )
    op.create_index("ix_password_attempts_created_at", "password_attempts", ["created_at"])
    op.create_table(
        "users",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("username", sa.String, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("password_hash", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_users"),
        sa.UniqueConstraint("username", name="uq_users_username"),
    )
    op.create_table(
        "credentials",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("user_id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("digest", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("expires_at", sa.DateTime),
        sa.Column("last_used_at", sa.DateTime),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_credentials_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_credentials"),
        sa.UniqueConstraint("digest", name="uq_credentials_digest"),
    )
    op.create_index("ix_credentials_user_id", "credentials", ["user_id"])
    op.create_table(
        "invitations",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("purpose", sa.String(16), nullable=False),
        sa.Column("digest", sa.String, nullable=False),
        sa.Column("label", sa.String, nullable=False),
        sa.Column("group_id", sa.String(32)),
        sa.Column("role", sa.String(16)),
        sa.Column("user_id", sa.String(32)),
        sa.Column("author_id", sa.String(32)),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("expires_at", sa.DateTime, nullable=False),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_invitations_author_id"),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_invitations_group_id"),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_invitations_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_invitations"),
        sa.UniqueConstraint("digest", name="uq_invitations_digest"),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("subject_id", sa.String(32), nullable=False),
        sa.Column("step", sa.Integer, nullable=False),
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("status", sa.String(16), nullable=False),
        sa.Column("stage", sa.String, nullable=False),
        sa.Column("progress", sa.Double, nullable=False),
        sa.Column("error", sa.String),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("holder", sa.String(32)),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("started_at", sa.DateTime),
        sa.Column("heartbeat_at", sa.DateTime),
        sa.Column("finished_at", sa.DateTime),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_jobs_group_id"),
        sa.PrimaryKeyConstraint("id", name="pk_jobs"),
        sa.UniqueConstraint("subject_id", "kind", "step", name="uq_jobs_subject_id_kind_step"),
    )
    op.create_index(
        "ix_jobs_status_group_id_step_created_at", "jobs", ["status", "group_id", "step", "created_at"]
    )
    op.create_table(
        "members",
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("user_id", sa.String(32), nullable=False),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_members_group_id"),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_members_user_id"),
        sa.PrimaryKeyConstraint("group_id", "user_id", name="pk_members"),
    )
    op.create_index("ix_members_user_id", "members", ["user_id"])
    op.create_table(
        "stocks",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("description", sa.String, nullable=False),
        sa.Column("latest_version", sa.Integer, nullable=False),
        sa.Column("example_key", sa.String),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("deleted_at", sa.DateTime),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_stocks_group_id"),
        sa.PrimaryKeyConstraint("id", name="pk_stocks"),
        sa.UniqueConstraint("example_key", name="uq_stocks_example_key"),
    )
    op.create_index("ix_stocks_group_id", "stocks", ["group_id"])
    op.create_table(
        "data_versions",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("stock_id", sa.String(32), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("comment", sa.String, nullable=False),
        sa.Column("notes", sa.JSON, nullable=False),
        sa.Column("series", sa.JSON, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_data_versions_stock_id"),
        sa.PrimaryKeyConstraint("id", name="pk_data_versions"),
        sa.UniqueConstraint("stock_id", "number", name="uq_data_versions_stock_id_number"),
    )
    op.create_table(
        "schemes",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("stock_id", sa.String(32), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("bounds", sa.JSON, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("deleted_at", sa.DateTime),
        sa.Column("author_id", sa.String(32)),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_schemes_author_id"),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_schemes_stock_id"),
        sa.PrimaryKeyConstraint("id", name="pk_schemes"),
    )
    op.create_index(
        "ix_schemes_stock_id_name",
        "schemes",
        ["stock_id", "name"],
        unique=True,
        sqlite_where=_LIVE,
        postgresql_where=_LIVE,
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("stock_id", sa.String(32), nullable=False),
        sa.Column("version_id", sa.String(32), nullable=False),
        sa.Column("job_id", sa.String(32), nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("model", sa.String, nullable=False),
        sa.Column("requested", sa.JSON, nullable=False),
        sa.Column("settings", sa.JSON, nullable=False),
        sa.Column("engine", sa.String),
        sa.Column("converged", sa.Boolean),
        sa.Column("finding", sa.String),
        sa.Column("imported", sa.Boolean, nullable=False),
        sa.Column("author_id", sa.String(32)),
        sa.Column("idempotency_key", sa.String),
        sa.Column("request_digest", sa.String),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("deleted_at", sa.DateTime),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_runs_author_id"),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_runs_group_id"),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_runs_job_id"),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_runs_stock_id"),
        sa.ForeignKeyConstraint(["version_id"], ["data_versions.id"], name="fk_runs_version_id"),
        sa.PrimaryKeyConstraint("id", name="pk_runs"),
        sa.UniqueConstraint("author_id", "idempotency_key", name="uq_runs_author_id_idempotency_key"),
    )
    op.create_index("ix_runs_created_at", "runs", ["created_at"], sqlite_where=_LIVE, postgresql_where=_LIVE)
    op.create_index(
        "ix_runs_group_id_created_at",
        "runs",
        ["group_id", "created_at"],
        sqlite_where=_LIVE,
        postgresql_where=_LIVE,
    )
    op.create_index(
        "ix_runs_stock_id_created_at",
        "runs",
        ["stock_id", "created_at"],
        sqlite_where=_LIVE,
        postgresql_where=_LIVE,
    )
    op.create_table(
        "accepted_runs",
        sa.Column("stock_id", sa.String(32), nullable=False),
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("author_id", sa.String(32)),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_accepted_runs_author_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_accepted_runs_run_id"),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_accepted_runs_stock_id"),
        sa.PrimaryKeyConstraint("stock_id", name="pk_accepted_runs"),
    )
    op.create_table(
        "comments",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("text", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("deleted_at", sa.DateTime),
        sa.Column("author_id", sa.String(32)),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_comments_author_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_comments_run_id"),
        sa.PrimaryKeyConstraint("id", name="pk_comments"),
    )
    op.create_index("ix_comments_run_id", "comments", ["run_id"])
    op.create_table(
        "events",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("group_id", sa.String(32), nullable=False),
        sa.Column("stock_id", sa.String(32)),
        sa.Column("run_id", sa.String(32)),
        sa.Column("text", sa.String, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("author_id", sa.String(32)),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_events_author_id"),
        sa.ForeignKeyConstraint(["group_id"], ["groups.id"], name="fk_events_group_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_events_run_id"),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_events_stock_id"),
        sa.PrimaryKeyConstraint("id", name="pk_events"),
    )
    op.create_index("ix_events_group_id_created_at", "events", ["group_id", "created_at"])
    op.create_index("ix_events_run_id", "events", ["run_id"])
    op.create_index("ix_events_stock_id_created_at", "events", ["stock_id", "created_at"])
    op.create_table(
        "links",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("digest", sa.String, nullable=False),
        sa.Column("label", sa.String, nullable=False),
        sa.Column("with_data", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("expires_at", sa.DateTime),
        sa.Column("author_id", sa.String(32)),
        sa.ForeignKeyConstraint(["author_id"], ["users.id"], name="fk_links_author_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_links_run_id"),
        sa.PrimaryKeyConstraint("id", name="pk_links"),
        sa.UniqueConstraint("digest", name="uq_links_digest"),
    )
    op.create_index("ix_links_run_id", "links", ["run_id"])
    op.create_table(
        "run_results",
        sa.Column("run_id", sa.String(32), nullable=False),
        sa.Column("result", sa.JSON, nullable=False),
        sa.Column("draws", sa.LargeBinary, nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name="fk_run_results_run_id"),
        sa.PrimaryKeyConstraint("run_id", name="pk_run_results"),
    )
