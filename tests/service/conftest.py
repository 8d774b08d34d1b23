import pytest
from fastapi.testclient import TestClient

from fullcatch.app import create_app
from fullcatch.config import Config
from fullcatch_core.models.production.examples import appendix_example
from tests.servers import Api


@pytest.fixture
def app(tmp_path):
    return create_app(Config(data_dir=tmp_path, examples=False))


@pytest.fixture
def api(app):
    """The application in this process, with its real database and broker, and no worker."""
    with TestClient(app) as client:
        yield Api(client)


@pytest.fixture
def stock(api):
    return api.add_stock("Appendix", appendix_example().data)
