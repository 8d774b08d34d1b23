"""Whether anyone else can open the links that this server gives out."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from fastapi import Request

from fullcatch.web import link_to


def only_this_computer(request: Request) -> bool:
    host = urlsplit(link_to(request, "")).hostname or ""
    try:
        address = ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
