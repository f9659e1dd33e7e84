import pytest
from sympy import Matrix, Rational

from symmodal.errors import InputError, LimitError
from symmodal.reading import decode, read_assignments, read_matrix

EXPECTED = Matrix([[0, Rational(1, 2)], [-2, -3]])
FILES = {
    "typed.txt": "Système du chapitre 3\n\n 0  0.5\n–2  –3\n",
    "plain.csv": "0,0.5\n-2,-3\n",
    "titled.csv": "Exported plant,,\n,,\n0,0.5,\n-2,-3,\n,,\n",
    "german.csv": "sep=;\n0;0,5\n-2;-3\n",
    "quoted.csv": '0,"0,5"\n-2,-3\n',
    "tabs.tsv": "# modèle\n0\t0,5\n\t\n-2\t-3\n",
    "misnamed.tsv": "0,0.5,\n-2,-3,\n",
    "script.m": "% modèle\nclear all\nA = [0 0.5\n    -2 -3];\n",
    "notes.tex": "\\documentclass{article}\n\\begin{document}\nLe modèle est\n"
    "\\[ A = \\begin{bmatrix} 0 & 0.5 \\\\\n-2 & -3 \\end{bmatrix} \\]\n\\end{document}\n",
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_and_line_end(tmp_path, name, encoding):
    for line_end in ("\n", "\r\n", "\r"):
        (tmp_path / name).write_bytes(FILES[name].replace("\n", line_end).encode(encoding))
        assert read_matrix(tmp_path / name) == EXPECTED


def test_one_line_with_semicolons_is_a_row_only_in_a_csv_file(tmp_path):
    (tmp_path / "row.csv").write_text("1,5;2,5\n")
    assert read_matrix(tmp_path / "row.csv") == Matrix([[3, 5]]) / 2
    assert read_matrix("1,5;2,5") == Matrix([[1, 5], [2, 5]])


def test_assignments_from_a_file(tmp_path):
    (tmp_path / "plant.m").write_text("A = [1 2; 3 4];\nB = [5; 6];\n")
    assert read_assignments(tmp_path / "plant.m") == {"A": Matrix([[1, 2], [3, 4]]), "B": Matrix([5, 6])}


def test_decode_gives_newlines():
    assert decode(b"1\r\n2\r3", "standard input") == "1\n2\n3"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"PK\x03\x04...", "workbook"),
        (b"\xff\xfe1", "damaged"),
        (b"\0\0\0\0", "not a text file"),
        ("1 α\n0 1".encode("cp1253"), "row 1, column 2.*UTF-8"),
    ],
)
def test_a_file_that_cannot_be_decoded(tmp_path, data, message):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_matrix(tmp_path / "a.txt")


def test_a_missing_file_and_a_long_one(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*a\.txt"):
        read_matrix(tmp_path / "a.txt")
    (tmp_path / "a.txt").write_bytes(b"1" * 1_000_001)
    with pytest.raises(LimitError, match="1 MB"):
        read_matrix(tmp_path / "a.txt")
