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


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    from harness.browser import Browser  # only these tests need selenium
    with Browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture
def page(browser, lab):
    """No test may cause a script error, or breach the content security policy."""
    browser.emulate()
    yield browser
    browser.run("localStorage.clear(); sessionStorage.clear()")
    browser.driver.get("about:blank")
    assert browser.complaints() == []


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    """Shows the logs of a test's processes when it fails."""
    report = (yield).get_result()
    lab = (item.funcargs or {}).get("lab")
    if report.failed and lab:
        report.sections.extend(lab.logs())
