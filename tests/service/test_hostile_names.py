"""Names that look like markup, formulas or headers stay text."""

import csv
import io
from html.parser import HTMLParser

import pytest

from fullcatch_frontend.figures.comparison import comparison_figures
from tests.service.people import bounded_fit
from tests.service.rules import RULES
from tests.service.world import populate, try_route

MARKUP = "</script></textarea></title><script data-planted>1</script><b data-planted>"
QUOTES = "a\" data-planted=\"1' data-planted='1\r\nX-Planted: 1"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.attributes, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


def test_a_name_stays_text_in_every_page_and_header(api):
    name = f"=1+1{MARKUP}{QUOTES}"
    api("PATCH", "/account", json={"name": name})
    api("PATCH", api.group, json={"name": name})
    _, ids = populate(api, name)
    showing, downloads = set(), set()
    for route in (route for route in RULES if route.startswith("GET")):
        response = try_route(api, route, ids)
        assert response.is_success, route
        assert "x-planted" not in response.headers
        if disposition := response.headers.get("content-disposition"):
            assert (disposition.count('"'), set(disposition) & set("\r\n<>")) == (2, set()), route
            assert 'filename="=' not in disposition
            downloads.add(route)
        if response.headers["content-type"].startswith("text/html"):
            page = Page(response.text)
            assert "data-planted" not in page.attributes, route
            if name in page.text:
                showing.add(route)
    assert {
        "GET /",
        "GET /runs/{run_id}",
        "GET /shared/{link_secret}",
        "GET /groups/{group_id}/history",
    } <= showing
    assert {"GET /api/v1/runs/{run_id}/bundle", "GET /api/v1/runs/{run_id}/figures/{key}.csv"} <= downloads


@pytest.mark.parametrize("name", ["=1+1", "@SUM(1)", MARKUP, QUOTES])
def test_a_name_stays_text_in_plots_and_their_csv(name):
    result = bounded_fit().result
    figure = comparison_figures([(name, result), ("Other", result)])[0]
    cells = {cell for row in csv.reader(io.StringIO(figure.csv, newline="")) for cell in row}
    assert (f"'{name}" if name[0] in "=@" else name) in cells
    labels = [trace["name"] for trace in figure.plot["data"]]
    assert name in [Page(label).text for label in labels]
    assert not any("<" in label for label in labels)
