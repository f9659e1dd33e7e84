import pytest

from symmodal.render.pdf import compile_latex
from tests.derive.corpus import GROUPS, solutions
from tests.support import needs_tex, overfull

PREAMBLE = r"\documentclass[11pt,a4paper]{article}\usepackage[margin=25mm]{geometry}\usepackage{amsmath,amssymb}"


@needs_tex
@pytest.mark.parametrize("group", GROUPS)
def test_every_page_holds_compiles_and_fits(group):
    """A4 is narrower than Letter, so what fits here fits both."""
    pages = solutions(group)
    assert len(pages) * len(GROUPS) >= 100
    assert all(page.verify() for page in pages)
    body = "\n".join(page.to_latex() for page in pages)
    assert overfull(compile_latex(f"{PREAMBLE}\n\\begin{{document}}\n{body}\\end{{document}}").log) == []
    assert max(len(line) for page in pages for line in page.to_text(80).splitlines()) <= 84
