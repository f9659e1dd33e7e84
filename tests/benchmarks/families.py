"""The seeded, disguised matrices of the benchmark."""

import random

import sympy as sp
from sympy import I

from tests.support import companion, disguised, planted, s

a, b, c = sp.symbols("a b c")


def defective(n):
    """Blocks of order up to 4 on two to five eigenvalues."""
    rng, blocks, values = random.Random(n), [], [2, -1, 3, -4, 1][: min(5, 1 + n // 4 + (n > 4))]
    while (left := n - sum(order for _, order in blocks)) > 0:
        blocks.append((values[len(blocks) % len(values)], min(left, rng.choice([2, 3, 4]), n - 1)))
    return planted(blocks, n)


def _with_parameters(blocks, seed):
    return disguised(sp.diag(*(sp.Matrix.jordan_block(order, value) for value, order in blocks)), seed)


def matrices():
    """The name, the matrix, and whether its eigenvalues are rational."""
    for n in (4, 6, 12, 24, 40):
        yield f"defective {n}", defective(n), True
    pair, other = -1 + 2 * I, 2 + I
    yield "pair 3", planted([(pair, 1), (3, 1)], 1), False
    yield "pairs 4", planted([(pair, 1), (other, 1)], 2), False
    yield "pairs 7", planted([(pair, 1), (other, 1), (3 * I, 1), (-2, 1)], 3), False
    yield "repeated pair 4", planted([(pair, 2)], 4), False
    yield "repeated pair 6", planted([(pair, 3)], 5), False
    yield "repeated pairs 8", planted([(pair, 2), (other, 2)], 6), False
    yield "repeated pairs 10", planted([(pair, 3), (other, 2)], 7), False
    yield "surds 3", disguised(companion((s**2 - s - 1) * (s + 2)), 8), False
    yield "surds 6", disguised(companion((s**2 - 2) ** 2 * (s**2 + s - 3)), 9), False
    for n in (3, 4, 5, 8):
        yield f"irreducible {n}", disguised(companion(s**n - s - 1), n), False
    yield "two parameters 2", disguised(sp.Matrix([[0, 1], [-a, -b]]), 1), False
    yield "two parameters 3", _with_parameters([(a, 2), (b, 1)], 2), False
    yield "three parameters 4", _with_parameters([(a, 2), (b, 1), (c, 1)], 3), False
    yield "two parameters 5", _with_parameters([(a, 3), (b, 2)], 4), False


def parameter_families():
    """Of order up to 4, with one or two parameters, for `cases`."""
    yield "damping 2", sp.Matrix([[0, 1], [-1, -2 * a]])
    yield "companion 2", sp.Matrix([[0, 1], [-a, -b]])
    yield "fixed eigenvalues 3", disguised(sp.Matrix([[2, a, 0], [0, 2, a - 1], [0, 0, 2]]), 1)
    yield "gain 3", companion(s**3 + 3 * s**2 + 2 * s + a)
    yield "two gains 3", companion(s**3 + a * s**2 + 2 * s + b)
    yield "gain 4", companion(s**4 + 2 * s**3 + 3 * s**2 + s + a)
    yield "two masses 4", sp.Matrix([[0, 1, 0, 0], [-1 - a, 0, a, 0], [0, 0, 0, 1], [a, 0, -1 - a, 0]])
    yield "triangular 4", disguised(sp.Matrix([[a, 1, 0, 0], [0, 1, b, 0], [0, 0, b, 1], [0, 0, 0, 1]]), 2)
    yield "two oscillators 4", companion((s**2 + a * s + 1) * (s**2 + b))
