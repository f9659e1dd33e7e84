"""The `symmodal` commands in the README and the docs. Their Python examples run as doctests."""

import re
import shlex
from pathlib import Path

import pytest

import symmodal as sm
from symmodal.cli.main import main
from tests.support import needs_tex

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(page):
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    return [line for block in blocks for line in block.splitlines() if line.startswith("symmodal ")]


@needs_tex
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(
        r"<!-- file: (\S+) -->\n```\w*\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL
    ):
        Path(name).write_text(content, encoding="utf-8")
    for line in commands(page):
        command, _, target = line.partition(" > ")
        code = main(shlex.split(command, comments=True)[1:])
        out, err = capsys.readouterr()
        assert code == int("# exits with 1" in line), f"{line}\n{err}"
        if target:
            Path(target.split()[0]).write_text(out, encoding="utf-8")


def test_the_reference_names_every_public_name():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in [*sm.__all__, *sm.derive.__all__] if not re.search(rf"[`.]{name}\b", reference)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
