"""Any text gives an exact, finite matrix or one of our own errors."""

from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Float, ImmutableMatrix, Matrix, S

from symmodal.errors import SymmodalError
from symmodal.reading import read_matrix

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=300)
FRAGMENTS = [
    *"0129 \t\n,;.+-*/^_=%#&$|'\"()[]{}aeiIα²½√⎡⎤⎣⎦─",
    *["1e9", "sin", "exp(", "log(", "A = ", "np.array(", "Columns 1 through 2\n", "1.0e+03 *\n"],
    *[r"\\", r"\frac", r"\sqrt", r"\left(", r"\right)", r"\mathit{", r"\begin{bmatrix}", r"\end{bmatrix}"],
]
WRAPPINGS = ["{}", "[{}]", "[[{}]]", "\\begin{{bmatrix}}{}\\end{{bmatrix}}"]
MATHLIKE = st.builds(
    str.format, st.sampled_from(WRAPPINGS), st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join)
)


@SEEDED
@given(st.text(max_size=30) | MATHLIKE)
def test_any_text_gives_a_matrix_or_our_error(text):
    try:
        result = read_matrix(text)
    except SymmodalError as error:
        assert str(error).startswith("A")
    else:
        assert isinstance(result, ImmutableMatrix)
        assert 0 not in result.shape
        assert not result.has(Float, S.NaN, S.Infinity, S.ComplexInfinity)


@settings(SEEDED, max_examples=100)
@given(
    st.integers(1, 4).flatmap(
        lambda n: st.lists(
            st.lists(st.fractions(-99, 99, max_denominator=20), min_size=n, max_size=n), min_size=1, max_size=4
        )
    ),
    st.sampled_from([" ", "   ", ",", ", ", "\t"]),
    st.sampled_from(["; ", "\n", ";\n", "\r\n"]),
    st.sampled_from(["{}", "[{}]", "A = [ {} ];"]),
)
def test_fractions_read_back_with_any_separators(rows, between_entries, between_rows, wrapping):
    text = between_rows.join(between_entries.join(map(str, row)) for row in rows)
    assert read_matrix(wrapping.format(text)) == Matrix(rows)
