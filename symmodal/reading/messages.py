"""Errors are raised where the cause is known, and get their place on the way out."""

from collections.abc import Iterator
from contextlib import contextmanager

from symmodal.errors import SymmodalError
from symmodal.reading.limits import too_deep


def quoted(text: str) -> str:
    """The user's text, short and free of control characters, to show in a message."""
    shown = " ".join(text[:200].split())
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown)
    return f'"{shown}"' if len(shown) <= 60 else f'"{shown[:57]}..."'


def placed(error: SymmodalError, place: str) -> SymmodalError:
    """The same error with its place in front: "A, row 2, column 3: ..."."""
    message = str(error)
    if not place:
        return error
    return type(error)(f"{place}{', ' if message.startswith(('row ', 'in the ', 'the factor ')) else ': '}{message}")


def cell(row: int, column: int) -> str:
    """The place of an entry, from indices that start at zero."""
    return f"row {row + 1}, column {column + 1}"


@contextmanager
def reading(place: str) -> Iterator[None]:
    try:
        yield
    except SymmodalError as error:
        raise placed(error, place) from None
    except RecursionError:
        raise placed(too_deep(), place) from None
