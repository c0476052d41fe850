"""The fixtures of the end-to-end tests. See harness/__init__.py for an example."""

import pytest

pytest.register_assert_rewrite("harness")

from harness import Lab  # noqa: E402


@pytest.fixture
def lab(tmp_path):
    """Starts what a test needs. Afterwards it stops all of it, and checks how that went."""
    with Lab(tmp_path) as lab:
        yield lab


@pytest.fixture
def broker(lab):
    return lab.broker()


@pytest.fixture
def mqtt(lab, broker):
    """A client of `broker` that hears every topic."""
    return lab.mqtt(broker)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    """Shows the logs of a test's processes when it fails."""
    report = (yield).get_result()
    lab = (item.funcargs or {}).get("lab")
    if report.failed and lab:
        report.sections.extend(lab.logs())
