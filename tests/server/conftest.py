import shutil
import subprocess
import sys

import pytest

OWN = "title: <script>alert(1)</script>\nstatement: <img src=x> {R}\nparameters: {R: 0.9}\nmodel: {kind: blocks, system: A, each: {reliability: R}}\nparts: [{ask: reliability}]"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    (data / "exercises").mkdir()
    (data / "exercises" / "own.yaml").write_text(OWN)
    command = [sys.executable, "-m", "symrel", "serve", "--port", "0", "--data", data]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as service:
        try:
            yield service.stdout.readline().split()[-1]
        finally:
            service.terminate()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield launched
        launched.close()
