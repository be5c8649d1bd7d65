import gc
import os
import shutil
import signal

import pytest
from hypothesis import HealthCheck, settings

import evott
from evott.search.warm_up import warm_up
from tests.formats.school import School
from tests.support import MEDIUM

# A full collection of this large process could outlast the margin of a run with a short budget.
gc.set_threshold(50_000, 50, 1000)
# A shell starts its background jobs with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    warm_up(evott.read(MEDIUM), print)


@pytest.fixture(scope="session")
def medium():
    """An instance that short runs do not solve to cost 0."""
    return evott.read(MEDIUM)


def browser_program(*names):
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("EVOTT_REQUIRE_BROWSER") else pytest.skip)(
            f"{names[0]} is not on the PATH"
        )
    return program


@pytest.fixture
def firefox(tmp_path):
    """Offline. Playwright drives only its own build of Firefox, so this is Mozilla's driver."""
    program = browser_program("firefox", "firefox-esr")
    from marionette_driver.marionette import Marionette

    driver = Marionette(
        app="fxdesktop",
        bin=program,
        port=0,
        headless=True,
        app_args=["--offline"],
        prefs={"network.dns.disabled": True},
        workspace=str(tmp_path),
        gecko_log=str(tmp_path / "firefox.log"),
    )
    try:
        driver.start_session()
        yield driver
    finally:
        driver.cleanup()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    program = browser_program("chromium", "chromium-browser", "google-chrome")
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def open_page(browser):
    """Opens a file offline. An error, a request to the network or an alert fails the test."""
    context, troubles = browser.new_context(offline=True), []

    def open_file(path, bookmark="", screen=None):
        page = context.new_page()
        page.on(
            "console", lambda message: message.type == "error" and troubles.append(message.text)
        )
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
        if screen:
            page.set_viewport_size(screen)
        page.goto(path.as_uri() + bookmark)
        return page

    yield open_file
    context.close()
    assert troubles == []


@pytest.fixture(scope="session")
def school(tmp_path_factory):
    return School(tmp_path_factory.mktemp("school"))
