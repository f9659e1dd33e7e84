import re
import shutil
import subprocess

import pytest
import sympy as sp

import symmodal as sm
from symmodal.cli.main import main
from symmodal.render.pdf import compile_latex
from tests.cases import TEXTBOOK
from tests.derive.corpus import AIRCRAFT, MATRICES
from tests.render.browsers import in_chromium, katex_failures, needs_chromium, needs_katex
from tests.support import needs_tex, overfull

D = sm.derive
SPECIMEN = TEXTBOOK["two-chains"]["A"]
COURSE = sm.Notation(
    A="F", B="G", C="H", P="T", transition="Phi", imaginary="j", delimiters="parentheses", bold=True, decimal_comma=True
)
ODD_TITLE = r"R&D: 50% of x_1 costs $3 #1 {a} \input{x} <script>alert(1)</script> *b* ~^ Łódź"
ODD = sp.Matrix([[sp.Symbol("R&D"), sp.Symbol("x_1")], [0, sp.Symbol(r"50% $\input{x}<b>")]])


def printed(source, tmp_path):
    compiled = compile_latex(source)
    assert overfull(compiled.log) == []
    (tmp_path / "a.pdf").write_bytes(compiled.pdf)
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    return " ".join(
        subprocess.run(["pdftotext", tmp_path / "a.pdf", "-"], capture_output=True, text=True).stdout.split()
    )


def test_the_courses_notation():
    solution = D.response(sm.StateSpace("[-0.5 4; -1 -0.5]", [0, 1], [1, 0]), 1, [1, 0], notation=COURSE)
    page = solution.without_figures().to_latex()
    for expected in (
        r"\mathbf{F}\mathbf{x} + \mathbf{G}u",
        r"\mathbf{T}^{-1}",
        r"\boldsymbol{\Phi}(t)",
        "-0{,}5 + 2j",
        "pmatrix",
    ):
        assert expected in page
    assert not re.search(r"bmatrix|mathbf\{[ABP]\}|\d\.\d", page)
    assert solution.verify()
    assert solution.result == D.response(sm.StateSpace("[-0.5 4; -1 -0.5]", [0, 1], [1, 0]), 1, [1, 0]).result


def test_our_names_give_way_to_the_users():
    assert r"\tilde{N} = A" in D.jordan_form("[N 1; 0 N]").to_latex()
    assert r"\tilde{T}" in D.jordan_form("[0 1; -1 0]", real=True, notation=sm.Notation(P="T")).to_latex()


def test_a_notation_file(tmp_path, capsys):
    path = tmp_path / "course.toml"
    path.write_text('format = 1\nA = "F"\nimaginary = "j"\n', encoding="utf-16")
    assert sm.Notation.load(path) == sm.Notation(A="F", imaginary="j")
    assert main(["jordan", "[0 1; -4 0]", "--notation", str(path)]) == 0
    assert "λ₁ = 2j" in capsys.readouterr().out
    with pytest.raises(AttributeError):
        COURSE.A = "M"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("bolt = true", 'Did you mean "bold"'),
        ('imaginary = "k"', "imaginary is 'k'"),
        ("A = 3", "short name"),
        ("A = F", "not valid TOML"),
        ("format = 2", "Upgrade"),
        ('A = "F"\nB = "F"', "both called F"),
    ],
)
def test_mistakes_in_a_notation_file(tmp_path, content, message):
    (tmp_path / "course.toml").write_text(content)
    with pytest.raises(sm.InputError, match=message):
        sm.Notation.load(tmp_path / "course.toml")


def test_detail():
    brief, normal, full = (D.expm(SPECIMEN, detail=x).without_figures().to_latex() for x in ("brief", "normal", "full"))
    assert len(brief) < len(normal) < len(full)
    assert r"\boxed" in brief and "Take powers" not in brief
    assert r"\sim" in full and r"\sim" not in normal and "first product" in full


def test_decimals_are_shown_as_typed_and_rounded_where_long():
    page = D.expm(AIRCRAFT).without_figures().to_latex()
    assert "-60.5651" in page and r"\approx" in page
    assert not re.search(r"\d{10}", page)
    assert r"\tfrac{1}{2}" in D.expm("[0.5]", notation=sm.Notation(numbers="fractions")).to_latex()
    assert "0.5" in D.expm("[1/2]", notation=sm.Notation(numbers="decimals")).to_latex()


@needs_tex
def test_users_text_stays_text_in_latex(tmp_path):
    solution = D.expm(ODD, title=ODD_TITLE, notation=sm.Notation(P="M&M"))
    for source in (solution.to_latex(standalone=True), solution.to_slides()):
        text = printed(source, tmp_path)
        assert [
            x
            for x in ("R&D: 50% of x", "costs $3 #1", "input{x}", "<script>", "M &M")
            if x.replace(" ", "") not in text.replace(" ", "")
        ] == []


@needs_katex
def test_users_text_stays_text_in_markdown():
    page = D.expm(ODD, title=ODD_TITLE).to_markdown()
    assert "<script>" not in page and "<b>" not in page and r"\*b\*" in page
    assert katex_failures(page) == []
    assert katex_failures(sm.StateSpace(ODD, [1, 0])._repr_markdown_()) == []
    assert katex_failures(D.expm("[0.5 2; -2 0.5]", notation=COURSE).without_figures().to_markdown()) == []
    assert katex_failures(r"$\nosuchcommand$") != []


@needs_katex
def test_plain_results_are_typeset_in_a_notebook():
    system = sm.StateSpace(ODD, [1, 0], [0, 1])
    records = [sm.jordan_form(ODD), sm.canonical_form(system, "jordan"), sm.kalman_decomposition(system)]
    records += [sm.response(system, 1), sm.observability(system), sm.diagonalize("[0 1 0; 0 0 1; 1 1 0]")]
    assert katex_failures("\n\n".join(record._repr_markdown_() for record in records)) == []
    assert r"J &= \begin{bmatrix}2 & 1\\0 & 2\end{bmatrix}" in sm.jordan_form("[3 1; -1 1]")._repr_markdown_()


@needs_tex
def test_fragments_share_a_narrow_document(tmp_path):
    """The plain article class has a text width of 360 pt."""
    parts = [D.expm(A).to_latex(level=2, width=126) for A in (SPECIMEN, SPECIMEN, MATRICES["order 6"])]
    source = (
        r"\documentclass[11pt]{article}\usepackage{amsmath,amssymb}\begin{document}"
        + "\n".join(parts)
        + r"\end{document}"
    )
    assert printed(source, tmp_path).count("State transition matrix") == 3
    assert r"\subsection*{State" in parts[0] and r"\subsubsection*{1\quad" in parts[0]
    assert not re.search(
        r"\\(label|newcommand|def|global|small|scriptsize|resizebox)\b", D.expm(SPECIMEN).without_figures().to_latex()
    )


@needs_tex
def test_a_handout_on_letter_paper(tmp_path):
    parts = [D.diagonalize("[2 1; 3 4]"), D.stability("[0 1; -2 -3]"), D.step_response("1/(s^2 + s + 1)")]
    sheet = sm.handout(*parts, title="Week 3")
    assert sheet.result == tuple(part.result for part in parts)
    assert sheet.verify() == sum(part.verify() for part in parts)
    assert re.search(
        "Week 3.*Diagonalization.*Stability.*Step response", printed(sheet.to_latex(True, paper="letter"), tmp_path)
    )


def test_the_command_writes_each_kind(tmp_path, capsys):
    for name, flags, start in [
        ("a.html", [], "<!DOCTYPE html>"),
        ("b.tex", ["--slides"], r"\documentclass[11pt,aspect"),
        ("c.tex", ["--fragment", "--level", "2"], r"\begingroup"),
    ]:
        assert main(["expm", SPECIMEN, "-o", str(tmp_path / name), *flags]) == 0
        assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)
    assert (
        main(["expm", SPECIMEN, "--slides", "-o", str(tmp_path / "a.md")])
        == main(["expm", SPECIMEN, "--level", "2"])
        == 2
    )


LAYOUT = """(() => {
  const box = (x) => x.getBoundingClientRect(), all = (query) => [...document.querySelectorAll(query)];
  return {
    scripts: all("script").length, errors: all("merror").length, title: document.querySelector("h2").textContent,
    external: all("[src], [href]").filter((x) => !(x.src || "").startsWith("data:")).length,
    fractions: all("mfrac").length,
    stacked: all("mfrac").every((x) => box(x.children[0]).bottom <= box(x.children[1]).top + 1),
    rows: all("mtable").every((x) => x.children.length < 2 || box(x.children[0]).bottom <= box(x.children[1]).top + 1),
    ruled: all(".over").length > 0 && all(".over").every((x) => getComputedStyle(x).borderTopWidth == "1px"),
    cut: all(".display").filter((x) => x.scrollWidth > x.clientWidth + 2).length,
    images: all("img").length > 0 && all("img").every((x) => x.naturalWidth > 0 && x.alt.length > 10),
  };
})()"""


@needs_chromium
def test_the_page_is_typeset_in_a_browser(tmp_path):
    sheet = sm.handout(
        D.expm(ODD, title=ODD_TITLE),
        D.expm(SPECIMEN),
        D.expm(AIRCRAFT),
        D.step_response("1/(s^2 + s + 1)"),
        title="All",
    )
    found = in_chromium(sheet.to_html(), LAYOUT, tmp_path)
    assert found.pop("fractions") > 10
    assert found.pop("title").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&") == ODD_TITLE
    # The one script is the probe.
    assert found == {
        "scripts": 1,
        "errors": 0,
        "external": 0,
        "stacked": True,
        "rows": True,
        "ruled": True,
        "cut": 0,
        "images": True,
    }
