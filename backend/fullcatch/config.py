"""How an installation is set up. Each field is read from the environment as FULLCATCH_<NAME>."""

from pathlib import Path

from pydantic import Field, HttpUrl
from pydantic_settings import BaseSettings, SettingsConfigDict

from fullcatch._data_folder import adopt_stray_database, sqlite_url

_DATABASE_FILE = "fullcatch.sqlite"


class Config(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="FULLCATCH_", env_ignore_empty=True)

    data_dir: Path = Path("fullcatch-data")
    database_url: str | None = None
    broker_url: str | None = None
    examples: bool = True

    # The address that people use, where that is a name. Links start with it.
    public_url: HttpUrl | None = None
    # Further host names, and the proxies whose X-Forwarded headers are believed, separated by commas.
    allowed_hosts: str = ""
    trusted_proxies: str = "127.0.0.1"

    # A job whose worker has been silent for this many seconds is taken to be lost.
    lost_after: float = Field(30, gt=0)
    max_attempts: int = Field(3, ge=1)
    # Seconds, for one job.
    time_limit: float = Field(3600, gt=0)
    # A worker that holds more than this after a job is replaced by a fresh one.
    worker_memory_mb: int = Field(1500, ge=1)
    # An idle worker compiles the models that are likely to be asked for next.
    compile_ahead: bool = True
    # The runs, analyses and studies that one group may have waiting or running.
    max_queued: int = Field(500, ge=1)
    # A run's years times its draws, and the values in its data.
    max_run_size: int = Field(1_500_000, ge=1)
    max_run_values: int = Field(50_000, ge=1)
    # A run's years times its ages times its draws.
    max_run_size_by_age: int = Field(10_000_000, ge=1)

    @property
    def database(self) -> str:
        return self.database_url or self._sqlite(_DATABASE_FILE)

    @property
    def broker(self) -> str:
        return self.broker_url or f"sqla+{self._sqlite('queue.sqlite')}"

    @property
    def origin(self) -> str | None:
        return str(self.public_url).rstrip("/") if self.public_url else None

    @property
    def https(self) -> bool:
        return self.public_url is not None and self.public_url.scheme == "https"

    def _sqlite(self, name: str) -> str:
        is_new = not self.data_dir.exists()
        self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.database_url:
            adopt_stray_database((self.data_dir / _DATABASE_FILE).resolve(), is_new)
        return sqlite_url((self.data_dir / name).resolve())
