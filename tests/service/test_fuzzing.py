"""Schemathesis against every operation, on PostgreSQL, which refuses more than SQLite does.

FUZZ_EXAMPLES sets the number of valid, and of invalid, requests for each operation.
"""

import os
from collections import Counter

import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode

from fullcatch.app import create_app
from fullcatch.config import Config
from tests.service.people import owner_of
from tests.service.world import populate

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 4))


def with_real_ids(case, ids):
    """Made-up ids would get no further than a 404."""
    for part in (case.path_parameters, case.query, case.body):
        if isinstance(part, dict):
            part.update({name: ids[name] for name in part if name in ids and name != "number"})


def send(api, case):
    options = case.as_transport_kwargs(base_url="http://localhost")
    wanted = ("method", "url", "headers", "params", "json", "data", "files")
    request = requests.Request(**{key: options[key] for key in wanted if key in options}).prepare()
    headers = {
        name: value.encode("latin-1") for name, value in request.headers.items() if name != "Authorization"
    }
    return api.client.request(request.method, request.url, content=request.body, headers=headers)


def fuzz(api, operation, mode, ids, statuses):
    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(operation.as_strategy(generation_mode=mode), st.sampled_from([True, True, False]))
    def attempt(case, real):
        if real:
            with_real_ids(case, ids)
        response = send(api, case)
        assert response.status_code < 500, f"{operation.label}: {response.text}"
        statuses[response.status_code] += 1

    try:
        attempt()
    except Unsatisfiable:
        # An operation that takes only free text cannot be sent anything invalid.
        if mode is GenerationMode.POSITIVE:
            raise


def test_no_request_gets_a_server_error(postgres, tmp_path):
    app = create_app(Config(data_dir=tmp_path, examples=False, database_url=postgres.new_database()))
    operations = [found.ok() for found in schemathesis.openapi.from_dict(app.openapi()).get_all_operations()]
    # Deleting comes last, and from the inside out, so that the others find things to work on.
    operations.sort(
        key=lambda one: (one.method.upper() == "DELETE", one.path.startswith("/stocks"), -len(one.path))
    )
    statuses = Counter()
    with owner_of(app) as api:
        _, ids = populate(api)
        ids |= {"old": ids["run_id"], "new": ids["other_run_id"]}
        for operation in operations:
            for mode in GenerationMode:
                fuzz(api, operation, mode, ids, statuses)
        assert api("GET", "/account")["groups"]
    print(f"{len(operations)} operations, {statuses.total()} requests: {dict(statuses)}")
    assert {200, 201, 202, 204, 404, 422} <= set(statuses)
