from pathlib import Path

import nbclient
import nbformat
import pytest

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


def texts(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.get("data", {}).get("text/markdown") or output.get("text") for output in outputs]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_its_stored_outputs_are_current(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    stored = texts(notebook)
    # The kernel cuts printed text into pieces as timing has it, so the pieces are joined.
    nbclient.execute(notebook, cwd=tmp_path, timeout=120, coalesce_streams=True)
    assert any(stored)
    assert [bool(text) for text in texts(notebook)] == [bool(text) for text in stored]
    without_pictures = [(a, b) for a, b in zip(texts(notebook), stored, strict=True) if a and "base64" not in a]
    assert [a for a, _ in without_pictures] == [b for _, b in without_pictures]
