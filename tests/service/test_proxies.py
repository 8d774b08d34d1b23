"""Which proxies are believed."""

from ipaddress import ip_address, ip_network

import yaml

from tests.deployment import interpolated
from tests.service.people import stranger


def test_compose_trusts_both_ranges_that_docker_takes_its_networks_from():
    services = yaml.safe_load(interpolated({"POSTGRES_PASSWORD": "p", "REDIS_PASSWORD": "r"}))["services"]
    networks = [
        ip_network(one) for one in services["web"]["environment"]["FULLCATCH_TRUSTED_PROXIES"].split(",")
    ]
    addresses = ("172.18.0.1", "192.168.16.1", "203.0.113.9")
    assert [any(ip_address(one) in net for net in networks) for one in addresses] == [True, True, False]


def test_a_proxy_that_is_not_believed_is_named_in_the_log_once(api, caplog):
    forwarded = {"X-Forwarded-For": "203.0.113.9"}
    stranger(api, client=("203.0.113.9", 0)).client.get("/healthz", headers=forwarded)
    assert not caplog.messages
    for _ in range(2):
        stranger(api, client=("10.1.0.1", 50000)).client.get("/healthz", headers=forwarded)
    (message,) = caplog.messages
    assert "10.1.0.1" in message
    assert "FULLCATCH_TRUSTED_PROXIES" in message
