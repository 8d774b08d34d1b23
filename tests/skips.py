"""Ends a test run by saying what it skipped, and why."""

from collections import defaultdict

import pytest


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_sessionfinish(session):
    outcome = yield
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(session.config, "workerinput"):
        for line in summary(reporter.stats.get("skipped", [])):
            reporter.write_line(line)
    return outcome


def summary(reports):
    """By reason and then by file. A test with several cases is named once."""
    skipped = defaultdict(lambda: defaultdict(list))
    for report in reports:
        file, _, name = report.nodeid.partition("::")
        reason = report.longrepr[2].removeprefix("Skipped: ")
        skipped[reason][file].append(name.partition("[")[0] or "all its tests")
    for reason, files in sorted(skipped.items()):
        yield f"Skipped {sum(map(len, files.values()))}, because {reason}:"
        for file, names in sorted(files.items()):
            yield f"  {file}"
            yield from (f"    {name}" for name in sorted(set(names)))
    if not skipped:
        yield "Nothing was skipped."
