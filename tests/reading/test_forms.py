"""Every way of typing a matrix, against the matrix built with SymPy."""

import pytest
import sympy as sp
from sympy import I, Matrix, cos, exp, pi, sin, sqrt
from sympy import Rational as R

from symmodal.reading import read_assignments, read_matrix

a, b, c, g, k, m, t, J = sp.symbols("a b c g k m t J")
alpha, omega, theta, zeta, omega_n = sp.symbols("alpha omega theta zeta omega_n")
PLANT = [[0, 1], [-2, -3]]

SAME_PLANT = [
    "[0 1; -2 -3]",
    "A = [0, 1; -2, -3];  % plant",
    "A=[0,1;-2,-3;]",
    "[0 1\n -2 -3]",
    "[0, 1; ...\n -2, -3]",
    "[0 ... % first row\n 1; -2 -3]",
    "[0\t1;\t-2\t-3]",
    "[0 -2; 1 -3]'",
    "[0 -2; 1 -3].'",
    "-[0 -1; 2 3]",
    "1/2*[0 2; -4 -6]",
    "[0 2; -4 -6]/2",
    "(1/2)[0 2; -4 -6]",
    "(0 1; -2 -3)",
    "[[0 1]; [-2 -3]]",
    "sym([0 1; -2 -3])",
    "clear; clc; close all\n%{\nA = [9 9]\n%}\nw = 2; % rad/s\nA = [0 1; -w -3];\neig(A)\n",
    ">> A = [0 1; -2 -3]\n\nA =\n\n     0     1\n    -2    -3\n\n>> ",
    "ans =\n\n  2×2 double matrix\n\n     0     1\n    -2    -3\n",
    "A =\n\n   1.0e+03 *\n\n         0    0.0010\n   -0.0020   -0.0030\n",
    "A =\n\n  Column 1\n\n     0\n    -2\n\n  Column 2\n\n     1\n    -3\n",
    "A =\n \n[ 0,  1]\n[-2, -3]\n",
    "  A = \n       x1  x2\n   x1   0   1\n   x2  -2  -3\n",
    "0 1; -2 -3",
    "0,1;-2,-3",
    "0, 1;\n-2, -3;",
    "0\t1\r\n-2\t-3\r\n\r\n",
    "0;1\n-2;-3",
    '"0","1"\n"-2","-3"',
    ",0,1\n0,0,1\n1,-2,-3",
    "| 0 | 1 |\n|---|---|\n| -2 | -3 |",
    "Table 1\n0 1\n-2 -3",
    "[0 1% first\n -2 -3 %\n]",
    "System matrix\n0 1\n-2 -3",
    "Plant of chapter 3:\n[0 1; -2 -3]",
    "# exported\n0 1\n\n-2 -3 # last row",
    "np.array([[0, 1], [-2, -3]])",
    "import numpy as np\nA = np.array([[0., 1.],  # x\n              [-2., -3.]], dtype=float)\nprint(A)",
    "np.array([[0, -2], [1, -3]]).T",
    "np.matrix('0 1; -2 -3')",
    "array([[ 0,  1],\n       [-2, -3]])",
    "[[ 0  1]\n [-2 -3]]",
    "[[np.float64(0.0), np.float64(1.0)], [np.int64(-2), Fraction(-6, 2)]]",
    '[["0", "1"], ["-2", "-3"]]',
    "((0, 1), (-2, -3))",
    "Matrix([\n[ 0,  1],\n[-2, -3]])",
    "Out[3]= {{0, 1}, {-2, -3}} // MatrixForm",
    "⎡ 0   1⎤\n⎣-2  -3⎦",
    "⎡0 1⎤\n⎣−2 −3⎦",
    "⎡\n⎣\n0 1\n−2 −3\n⎤\n⎦",
    "A = ⎡ 0 │  1⎤\n    ⎢───┼───⎥\n    ⎣-2 │ -3⎦",
    "0\u00a01\n–2\u2009–3",
    r"\begin{pmatrix}0&1\\-2&-3\end{pmatrix}",
    r"\[ A = \begin{bmatrix*}[r] 0 & 1 \\[2pt] -2 & -3 \\ \end{bmatrix*}. \]",
    r"\left(\begin{smallmatrix} & 1 \\ -2 & {-3} \end{smallmatrix}\right)",
    r"\left[\begin{array}{@{}c|c@{}} 0 & \mathbf{1} \\ \hline -2 & \color{red}{-3} \end{array}\right]",
    r"-\frac{1}{3}\begin{bmatrix} 0 & -3 \\ 6 & 9 \end{bmatrix}",
    r"\begin{bmatrix} 0 & -2 \\ 1 & -3 \end{bmatrix}^{\mathsf{T}}",
    r"\pmatrix{0 & 1 \cr -2 & -3}",
    r"0 & 1 \\ -2 & -3",
    "Let\n\\begin{equation}\\label{plant}\nA = \\begin{bmatrix}\n0 & 1 \\\\% a & b \\\\\n-2 & -3\n"
    "\\end{bmatrix},\n\\end{equation}\nwhich costs 5\\% (or $x$).",
]

OTHERS = [
    ("[1 -2; 3 - 4 5]", [[1, -2], [-1, 5]]),
    ("[0 1]'", [[0], [1]]),
    ("[1, 2 3]", [[1, 2, 3]]),
    ("[ 1 -2  3]", [[1, -2, 3]]),
    ("[1 2 | 3; 4 5 | 6]", [[1, 2, 3], [4, 5, 6]]),
    ("7", [[7]]),
    ("np.zeros(2)", [[0, 0]]),
    ("array([1.+2.j,\n       3. -4.j])", [[1 + 2 * I, 3 - 4 * I]]),
    ("sp.Matrix([[sp.S(1)/2, 1]])", [[R(1, 2), 1]]),
    ("eye(2)", [[1, 0], [0, 1]]),
    ("A = diag([-1 -2]);", [[-1, 0], [0, -2]]),
    ("2*np.diag([3, 4])", [[6, 0], [0, 8]]),
    ("diag([3; 4])", [[3, 0], [0, 4]]),
    ("diag(3, 1 - 2)", [[3, 0], [0, -1]]),
    ("DiagonalMatrix[{3, 4}]", [[3, 0], [0, 4]]),
    ("[-.25 5e-3; 1.5 1/3]", [[R(-1, 4), R(1, 200)], [R(3, 2), R(1, 3)]]),
    ("[-2+1i 0; 0 3j]", [[-2 + I, 0], [0, 3 * I]]),
    ("[0 1; -k/m -2zeta*omega_n]", [[0, 1], [-k / m, -2 * zeta * omega_n]]),
    ("[S N; lambda gamma]", [sp.symbols("S N"), sp.symbols("lambda gamma")]),
    ("[cos(t) sin(t)]", [[cos(t), sin(t)]]),
    ("[a (b + c); a * b a ^ 2]", [[a, b + c], [a * b, a**2]]),
    ("a b\nc 1", [[a, b], [c, 1]]),
    ("syms I k\nA = [0 1; -k/I 0]", [[0, 1], [-k / sp.Symbol("I"), 0]]),
    ("  1.0000 + 2.0000i   0.0000 - 0.5000i", [[1 + 2 * I, -I / 2]]),
    ("[[ 0.   1. ]\n [-2.5 -3. ]]", [[0, 1], [R(-5, 2), -3]]),
    ("[[1. +2.j  0. -0.5j]\n [3.5+0.j  1. +1.j ]]", [[1 + 2 * I, -I / 2], [R(7, 2), 1 + I]]),
    ("[[1, a -b], [2 a, 0]]", [[1, a - b], [2 * a, 0]]),
    ("[[np.sqrt(2), np.pi], [np.e, sp.Rational(1, 3)]]", [[sqrt(2), pi], [sp.E, R(1, 3)]]),
    ("Matrix([[sqrt(2), I], [a**2, 1/2]])", [[sqrt(2), I], [a**2, R(1, 2)]]),
    ("Matrix([1, 2])", [[1], [2]]),
    ("{{0, 1}, {-a^2, Sqrt[2]}}", [[0, 1], [-(a**2), sqrt(2)]]),
    (r"{{2 \[Alpha], E^(-t)}, {1.5*^-3, Cos[Pi t]}}", [[2 * alpha, exp(-t)], [R(3, 2000), cos(pi * t)]]),
    ("−1  α\n√2 ω²", [[-1, alpha], [sqrt(2), omega**2]]),
    ("cos θ −sin θ\n½ 2×10⁻³", [[cos(theta), -sin(theta)], [R(1, 2), R(1, 500)]]),
    ("𝑎 ωₙ\n−1+√3i 𝜋", [[a, omega_n], [-1 + sqrt(3) * I, pi]]),
    ("0,5;1\n-2;3,25\n", [[R(1, 2), 1], [-2, R(13, 4)]]),
    ("0,5\t1,250\n50%\t1.234,5", [[R(1, 2), R(5, 4)], [R(1, 2), R(2469, 2)]]),
    ('"1,234.5",2 a\n1E-02,0', [[R(2469, 2), 2 * a], [R(1, 100), 0]]),
    (r"\begin{bmatrix} 0 & \frac12 \\ -\omega^2 & \sqrt{3} \\ \end{bmatrix}", [[0, R(1, 2)], [-(omega**2), sqrt(3)]]),
    (
        r"$\mathbf{A} = \left[\begin{array}{r|r} \phantom{-}3 & 0{,}5 \\[2mm] \hline "
        r"\frac{mg}{J} & 3\times 10^{4} \end{array}\right]$",
        [[3, R(1, 2)], [m * g / J, 30000]],
    ),
    (r"\begin{pmatrix} 2 & 1 \\ & 2 \end{pmatrix}", [[2, 1], [0, 2]]),
    (r"\begin{pmatrix} 2 \\ & 3 \end{pmatrix}", [[2, 0], [0, 3]]),
    (
        r"\begin{bmatrix} \tfrac{1}{2} & -\frac{k}{m} \\[2pt] 2\sqrt{3}\,a & e^{-t}\cos 2t \end{bmatrix}",
        [[R(1, 2), -k / m], [2 * sqrt(3) * a, exp(-t) * cos(2 * t)]],
    ),
    (r"e^{3t}\begin{bmatrix} 1 & t \end{bmatrix}", [[exp(3 * t), t * exp(3 * t)]]),
    (r"\left(1 + t\right)\begin{bmatrix} 1 & t \end{bmatrix}", [[1 + t, t * (1 + t)]]),
    (r"[\alpha 1; 0 \omega_n]", [[alpha, 1], [0, omega_n]]),
    (
        "⎡   1 + 2t            -k/m  2√3⎤\n⎢ √(m + 1)              ω²  a·b⎥\n⎣  (1/2)t²  e^(-t) cos(2t)  ω_n⎦",
        [[1 + 2 * t, -k / m, 2 * sqrt(3)], [sqrt(m + 1), omega**2, a * b], [t**2 / 2, exp(-t) * cos(2 * t), omega_n]],
    ),
    ("⎡ a    ⎤\n⎣b + 2t⎦", [[a], [b + 2 * t]]),
    ("⎡a + b⎤\n⎣   1 ⎦", [[a + b], [1]]),
    ("[1 + 2t  e^(-t) cos(2t)]", [[1 + 2 * t, exp(-t) * cos(2 * t)]]),
    ("       ⎡1  t⎤\ne^(3t) ⎣0  1⎦", [[exp(3 * t), t * exp(3 * t)], [0, exp(3 * t)]]),
]

PRINTED_BY_SYMPY = [
    Matrix(PLANT),
    Matrix([[0, 1], [-k / m, -(a + b) / (c * m**2)]]),
    Matrix([[a**2, b**2]]),
    Matrix([[R(1, 2), R(-2, 3)]]),
    Matrix([[R(1, 2), 3]]),
    Matrix([1, R(1, 2), a]),
    Matrix([[exp(-t) * cos(2 * t), t**2 * exp(3 * t) / 2], [sqrt(2) * I, 1 + omega_n]]),
    Matrix([[sqrt(m + 1), sqrt(k / m)], [cos(theta / 2) ** 2, (a + b**2) ** 3]]),
    Matrix([[theta - exp(a / t)]]),
    Matrix([[a**2 / b]]),
    Matrix([[2 ** cos(a), a ** sqrt(2) / 3]]),
    Matrix([[R(3, 7) ** k, (a - b**3) * exp(t)]]),
    Matrix([[sp.cbrt(2), exp(-t / 2)], [1 / sqrt(a + 1), pi * alpha - R(1, 3)]]),
]


@pytest.mark.parametrize("text", SAME_PLANT)
def test_one_matrix_in_every_form(text):
    assert read_matrix(text) == Matrix(PLANT)


@pytest.mark.parametrize(("text", "rows"), OTHERS)
def test_entries_in_every_form(text, rows):
    assert read_matrix(text) == Matrix(rows)


@pytest.mark.parametrize("matrix", PRINTED_BY_SYMPY, ids=str)
@pytest.mark.parametrize("printer", [str, sp.latex, lambda m: sp.pretty(m, use_unicode=True, wrap_line=False)])
def test_what_sympy_prints_reads_back(matrix, printer):
    assert (read_matrix(printer(matrix)) - matrix).expand().is_zero_matrix


@pytest.mark.parametrize("matrix", PRINTED_BY_SYMPY[:6], ids=str)
def test_sympys_ascii_pictures_read_back(matrix):
    assert (read_matrix(sp.pretty(matrix, use_unicode=False)) - matrix).expand().is_zero_matrix


def test_a_wide_printout_is_joined_and_scaled():
    text = """A =

   1.0e-02 *

  Columns 1 through 2

    1.0000    2.0000
    4.0000   -5.0000

  Column 3

    3.0000
    6.0000
"""
    assert read_matrix(text) == Matrix([[1, 2, 3], [4, -5, 6]]) / 100


@pytest.mark.parametrize(
    "text",
    [
        "A = [0 1; -2 -3]; B = [0; 1]; C = [1 0], D = 0;\nsys = ss(A, B, C, D);",
        "A = np.array([[0, 1], [-2, -3]])\nB = [[0], [1]]\nC = [1, 0]\nD = zeros(1, 1)",
        "A =\n  0  1\n -2 -3\n\nB =\n  0\n  1\n\nC =\n  1  0\n\nD =\n  0\n",
        r"\begin{align} \mathbf{A} &= \begin{bmatrix} 0 & 1 \\ -2 & -3 \end{bmatrix}, &"
        r"B &= \begin{bmatrix} 0 \\ 1 \end{bmatrix} \\ C &= \begin{bmatrix} 1 & 0 \end{bmatrix} \quad "
        r"D = \begin{bmatrix} 0 \end{bmatrix} \end{align}",
    ],
)
def test_several_assignments(text):
    expected = {"A": Matrix(PLANT), "B": Matrix([0, 1]), "C": Matrix([[1, 0]]), "D": Matrix([0])}
    assert read_assignments(text) == expected


def test_a_scalar_holds_from_its_assignment_on():
    found = read_assignments("A = [2*k 1]; k = 3; B = [2*k 1]; k = 4; C = [2*k 1]")
    assert [found[name][0] for name in "ABC"] == [2 * k, 6, 8]
