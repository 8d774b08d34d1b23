"""How an installation is set up. Each field is read from the environment as FULLCATCH_<NAME>."""

from pathlib import Path

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Config(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="FULLCATCH_")

    data_dir: Path = Path("fullcatch-data")
    database_url: str | None = None
    broker_url: str | None = None
    examples: bool = True
    # A run whose worker has been silent for this many seconds is taken to be lost.
    lost_after: float = Field(30, gt=0)
    max_attempts: int = Field(3, ge=1)

    @property
    def database(self) -> str:
        return self.database_url or self._sqlite("fullcatch.sqlite")

    @property
    def broker(self) -> str:
        return self.broker_url or f"sqla+{self._sqlite('queue.sqlite')}"

    def _sqlite(self, name: str) -> str:
        self.data_dir.mkdir(parents=True, exist_ok=True)
        return f"sqlite:///{(self.data_dir / name).resolve().as_posix()}"
