import pytest
from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from fullcatch.accounts import passwords
from fullcatch.app import create_app
from fullcatch.config import Config
from fullcatch_core.models.production.examples import appendix_example
from tests.service.people import owner_of


@pytest.fixture(scope="module", autouse=True)
def cheap_hashes():
    """Argon2 at its lowest cost, in this process only."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passwords, "_hasher", PasswordHash([Argon2Hasher(1, 8, 1)]))
        yield


@pytest.fixture(scope="session")
def make_app():
    """As `create_app`. FastAPI takes long to ready its routes, and they hold no state, so all share the first's."""
    routes = []

    def make(config):
        app = create_app(config)
        routes[:] = app.router.routes = routes[:] or app.router.routes
        return app

    return make


@pytest.fixture
def app(make_app, tmp_path):
    return make_app(Config(data_dir=tmp_path, examples=False))


@pytest.fixture
def api(app):
    """The application in this process, signed in as an owner, with its real database and broker, and no worker."""
    with owner_of(app) as owner:
        yield owner


@pytest.fixture
def stock(api):
    return api.add_stock("Appendix", appendix_example().data)


@pytest.fixture(params=["SQLite", "PostgreSQL"])
def any_config(request, tmp_path):
    url = request.getfixturevalue("postgres").new_database() if request.param == "PostgreSQL" else None
    return Config(data_dir=tmp_path / "any", examples=False, database_url=url)


@pytest.fixture
def any_app(make_app, any_config):
    """For a module to use as its `app`, so that its tests run on both databases."""
    return make_app(any_config)
