"""The end of a path that names a section of the dashboard. It matches nothing else, such as "share"."""

from starlette.convertors import StringConvertor, register_url_convertor

from fullcatch_frontend._dashboard.layout import TITLES


class _Section(StringConvertor):
    regex = f"(?:{'|'.join(TITLES)})"


register_url_convertor("section", _Section())
SECTION = "{section:section}"
