"""A broker that is frozen, and one that keeps what it has delivered."""

import secrets
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil

from fullcatch.config import Config
from fullcatch.database import REQUESTS_AT_ONCE
from fullcatch.queue import QUEUE_NAME, Queue, celery_app
from fullcatch_core.models.production.examples import appendix_example
from tests.servers import wait_for
from tests.service.people import QUICK, owner_of
from tests.services import Redis, free_port, running


def test_requests_are_answered_before_a_frozen_redis_times_out(make_app, tmp_path, caplog):
    port, password = free_port(), secrets.token_hex(8)
    command = ["redis-server", "--port", str(port), "--save", "", "--requirepass", password]
    url = f"redis://:{password}@127.0.0.1:{port}/0"
    config = Config(data_dir=tmp_path, examples=False, broker_url=url, lost_after=6000)
    with running(Redis(command, port, password)) as redis, owner_of(make_app(config)) as api:
        stock, count = api.add_stock("Appendix", appendix_example().data), REQUESTS_AT_ONCE + 1
        process = psutil.Process(redis.client.info()["process_id"])
        process.suspend()
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(lambda _: api.submit(stock, QUICK), range(count)))
        assert api.client.get("/healthz").is_success
        assert "cannot be reached" not in caplog.text
        process.resume()
        wait_for(lambda: redis.client.llen(QUEUE_NAME) == count)


def test_the_sweep_deletes_delivered_messages_and_no_others(make_app, tmp_path):
    config = Config(data_dir=tmp_path, examples=False)
    Queue(config).send(5)
    with celery_app(config).connection() as connection:
        assert all(connection.default_channel.basic_get(QUEUE_NAME, no_ack=True) for _ in range(3))
    with owner_of(make_app(config)), closing(sqlite3.connect(tmp_path / "queue.sqlite", timeout=30)) as file:
        wait_for(lambda: file.execute("SELECT visible FROM kombu_message").fetchall() == [(1,), (1,)], 20)
