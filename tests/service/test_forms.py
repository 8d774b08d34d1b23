"""Forms at their limits."""

import pytest

from fullcatch_core.data.limits import MAX_UPLOAD_BYTES
from tests.service.people import refusal

# Wide cells, so that it is large and still quick to read.
PASTE = "year\tlandings\n" + "".join(f"{year}\t{year - 1000}{' ' * 40_000}\n" for year in range(1980, 2010))


@pytest.mark.parametrize("encoding", ["multipart", "urlencoded"])
def test_a_paste_over_a_megabyte_is_read_as_a_file_would_be(api, encoding):
    assert len(PASTE) > 2**20
    body = {"files": {"text": (None, PASTE)}} if encoding == "multipart" else {"data": {"text": PASTE}}
    as_file = api("POST", "/read", files={"files": ("Pasted table", PASTE)})
    assert api("POST", "/read", **body) == as_file
    assert "1009" in api.client.post("/parts/preview", **body).text.replace(",", "")


def test_a_form_past_a_limit_is_refused_with_a_cure_that_fits(api):
    huge = {"text": (None, "1" * (MAX_UPLOAD_BYTES + 1))}
    assert "limit of 25 MB" in refusal(api.client.post("/api/v1/read", files=huge))
    many = refusal(api.client.post("/api/v1/read", files=[("files", ("a.csv", b"1"))] * 1001), 400)
    assert "Too many files" in many
    assert "address" not in many
    broken = {"content": b"text", "headers": {"Content-Type": "multipart/form-data"}}
    assert "Content-Type" in refusal(api.client.post("/api/v1/read", **broken), 400)
