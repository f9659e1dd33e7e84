"""The variables of the course. They carry no assumptions, so they equal the user's own."""

from sympy import Symbol

t = Symbol("t")
s = Symbol("s")
k = Symbol("k")
z = Symbol("z")
