"""KaTeX and Chromium, where they are installed."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

KATEX = Path(__file__).parents[2] / ".ci" / "node_modules" / "katex"
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
needs_katex = pytest.mark.skipif(
    not (KATEX.exists() and shutil.which("node")), reason="KaTeX is not installed; .ci/run gets it"
)
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


def katex_failures(markdown):
    found = re.findall(r"\$\$\n(.*?)\n\$\$|\$((?:\\.|[^$\\\n])+)\$", markdown, re.DOTALL)
    formulas = [(shown or inline, bool(shown)) for shown, inline in found]
    assert formulas
    script = Path(__file__).with_name("katex.js")
    run = subprocess.run(
        ["node", script, KATEX], input=json.dumps(formulas), capture_output=True, text=True, check=True
    )
    return json.loads(run.stdout)


def in_chromium(html, expression, folder):
    """The value of a JavaScript expression on the laid-out page."""
    script = (
        f"<script>onload = () => {{ document.body.textContent = '@@' + JSON.stringify({expression}) + '@@' }}</script>"
    )
    page = folder / "page.html"
    page.write_text(html.replace("</body>", script + "</body>"), encoding="utf-8")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        CHROMIUM,
        *flags,
        f"--user-data-dir={folder / 'profile'}",
        "--window-size=1000,800",
        "--dump-dom",
        page.as_uri(),
    ]
    return json.loads(subprocess.run(command, capture_output=True, text=True, timeout=120).stdout.split("@@")[1])
