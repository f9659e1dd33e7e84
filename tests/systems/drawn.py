import random

import sympy as sp

import symmodal as sm
from tests.support import planted, s


def drawn_system(seed, dt=None, inputs=None, outputs=None):
    rng = random.Random(seed)
    values = rng.sample([-3, -2, 0, 2, sp.Rational(-1, 2), -1 + sp.I, 2 * sp.I], 2)
    A = planted([(values[0], rng.choice([1, 2])), (values[1], 1)], seed)
    m, p = inputs or rng.choice([1, 2]), outputs or rng.choice([1, 2])
    B, C, D = (
        sp.Matrix(*shape, lambda i, j: rng.choice([-2, -1, 1, 3, 5])) for shape in ((A.rows, m), (p, A.rows), (p, m))
    )
    return sm.StateSpace(A, B, C, D * (seed % 2), dt=dt)


def transfer_at(system, point=7):
    A, B, C, D = system
    return (C * (point * sp.eye(A.rows) - A).inv() * B + D).expand() if A.rows else D


def at(G, point=7):
    return G.subs({s: point, sp.Symbol("z"): point})
