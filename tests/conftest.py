import pytest
from hypothesis import settings

from fullcatch_core.inference import runtime
from tests.servers import serving
from tests.services import running_postgres
from tests.skips import pytest_sessionfinish  # noqa: F401

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
runtime.configure()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server and worker for all tests that only add to it."""
    with serving(tmp_path_factory.mktemp("server") / "data with spaces") as running:
        yield running


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as running:
        yield running
