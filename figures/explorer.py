"""Take the picture of the explorer anew: `python -m figures.explorer`. It needs Chromium."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from examples.synthetic_observations import observations

if __name__ == "__main__":
    line = [sys.executable, "-m", "flowmap", "explore", "R22", "--port", "0", "--no-browser"]
    with (
        subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as p,
    ):
        try:
            assert server.stdout
            browser = p.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1280, "height": 728})
            address = re.findall(r"http://\S+", server.stdout.readline())[0]
            page.goto(f"{address}?D=8.38&G=400&x=0.25&time_fraction=0.6")
            table = observations(50).to_csv(index=False).encode()
            page.get_by_label("Points from a table").set_input_files(
                {"name": "synthetic.csv", "mimeType": "text/csv", "buffer": table}
            )
            expect(page.get_by_text("50 points")).to_be_visible(timeout=60_000)
            page.wait_for_timeout(1000)
            page.screenshot(path=Path(__file__).with_name("explorer.png"))
        finally:
            server.terminate()
