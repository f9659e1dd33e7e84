"""A matrix in brackets: MATLAB's [1 2; 3 4], and the nested lists of Python, NumPy and Mathematica."""

import re

from symmodal.errors import InputError
from symmodal.reading.grids import Grid
from symmodal.reading.limits import check_order
from symmodal.reading.messages import quoted
from symmodal.reading.names import is_function
from symmodal.reading.splitting import (
    closing,
    limited,
    outside_brackets,
    split,
    split_at_commas,
    split_at_spaces,
    split_entries,
    split_numpy,
    split_rows,
)
from symmodal.reading.tokens import MODULE

_WRAPPER = (
    rf"(?:{MODULE})?(?:(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|(?:as)?(?:array|matrix)|mat|sym|double|diag)"
    r"\s*\(|MatrixForm\[|DiagonalMatrix\["
)
_FILLED = re.compile(rf"(?:{MODULE})?(eye|zeros|ones)\(\(?\s*([0-9]{{1,9}})\s*(?:,\s*([0-9]{{1,9}})\s*)?\)?\)")
_TRANSPOSE = re.compile(r"\s*(\.?'|\.T\b|\.transpose\(\)|\^T\b|\^\{T\}|ᵀ|\^?⊤)")
_FUNCTION_FIRST = re.compile(r"(?:sin|cos)h?\b|e\^")


def read_bracketed(text: str) -> Grid | None:
    """The matrix that stands in brackets in the text, with any factor and transpose, if there is one."""
    text = re.sub(r"// *MatrixForm$", "", text).strip()
    if filled := _FILLED.fullmatch(text):
        function, first, second = filled.groups()
        is_vector = second is None and function != "eye" and text.startswith(("np.", "numpy."))
        return _filled(function, 1 if is_vector else int(first), int(second or first))
    for match in outside_brackets(text, rf"(?<![\w.])(?:{_WRAPPER})|[(\[{{]"):
        before, opening = text[: match.start()], match.end() - 1
        end = closing(text, opening)
        inside = text[opening + 1 : end]
        if len(match[0]) > 1:
            grid = _diagonal(inside.strip()) if "diag" in match[0].lower() else _wrapped(match[0], inside)
        elif _holds_matrix(text, opening, end):
            grid = Grid(_rows(inside, match[0]))
        else:
            continue
        return with_surroundings(grid, before, text[end + 1 :])
    return None


def _holds_matrix(text: str, opening: int, end: int) -> bool:
    """Whether a bracket holds rows, as opposed to an argument, an exponent or a sum."""
    before = text[max(opening - 20, 0) : opening]
    if text[opening] == "[":
        word = re.search(r"[A-Za-z]+$", before)
        return not (word and is_function(word[0])) and not before.endswith(("\\", "δ"))
    if re.search(r"[\w^}]$", before):
        return False
    inside = text[opening + 1 : end]
    is_whole = opening == 0 and end == len(text) - 1
    return (is_whole and text[opening] == "{") or any(outside_brackets(inside, "[,;\n]"))


def with_surroundings(grid: Grid, before: str, after: str) -> Grid:
    """Take in a factor on either side and a transpose, and refuse whatever else stands there."""
    if mark := _TRANSPOSE.match(after):
        grid.transpose, after = "" if grid.transpose else mark[1], after[mark.end() :]
    before, after = before.strip(), after.strip().rstrip(";,.").strip()
    if re.search(r"(?<![\w\\])[A-Za-z]\w*$", before[-200:]) or "\n" in before.removesuffix("*").strip():
        raise InputError(f"cannot read {quoted(before)} in front of the matrix. Write a factor with *.")
    if after and (not after.startswith(("*", "/", ".*", "./")) or "[" in after):
        raise InputError(f"cannot read {quoted(after)} after the matrix. Give one matrix, written out.")
    if before:
        grid.factors.append(before + "1" if before in ("-", "+") else re.sub(r"\.?\*$", "", before))
    if after:
        grid.factors.append("1 " + after)
    return grid


def _filled(function: str, rows: int, columns: int) -> Grid:
    check_order(rows, columns)
    ones = {"eye": lambda i, j: i == j, "ones": lambda i, j: True, "zeros": lambda i, j: False}[function]
    return Grid([[str(int(ones(i, j))) for j in range(columns)] for i in range(rows) if columns])


def _diagonal(inside: str) -> Grid:
    """diag(1, 2) as on paper, or diag([1 2]) as in MATLAB and NumPy."""
    is_list = inside.startswith(("[", "{")) and closing(inside, 0) == len(inside) - 1
    rows = _rows(inside[1:-1], inside[0]) if is_list else [_listed(inside)]
    entries = [entry for row in rows for entry in row]
    if len(entries) not in (len(rows), len(rows[0]) if rows else 0) or any(x.startswith(("[", "{")) for x in entries):
        raise InputError(f"cannot read diag({inside[:40]}): diag takes one list of entries. Write the matrix out.")
    check_order(len(entries))
    return Grid([[entry if i == j else "0" for j in range(len(entries))] for i, entry in enumerate(entries)])


def _wrapped(call: str, inside: str) -> Grid:
    """The argument of np.array(...), Matrix(...) and their like."""
    inside = re.sub(r",\s*(?:dtype\s*=\s*[\w.'\"]+|float|complex|int)\s*$", "", inside.strip())
    if quoted_rows := re.fullmatch(r"""(['"])\[?([^'"]*?)\]?\1""", inside):
        inside = f"[{quoted_rows[2]}]"
    elif inside.startswith(("[", "(")) and closing(inside, 0) == len(inside) - 1 and ";" not in inside:
        items = inside[1:-1].strip()
        if _nested_rows(items) is None and _has_comma(items) and not call.startswith(("sym(", "double")):
            # Of a flat list SymPy makes a column, and NumPy a row.
            entries = _listed(items)
            return Grid([[entry] for entry in entries] if "Matrix" in call else [entries])
    grid = read_bracketed(inside)
    if grid is None:
        raise InputError(f"cannot read {quoted(inside)}: expected a list of rows, as in [[0, 1], [-2, -3]].")
    return grid


def _rows(inside: str, opening: str) -> list[list[str]]:
    inside = inside.strip()
    if opening == "{":
        # Mathematica writes the exponential as E^x.
        inside = re.sub(r"\bE\^(?![0-9])", "ℯ^", inside)
    nested = _nested_rows(inside)
    if nested is not None:
        by_commas = opening != "[" or any(_has_comma(row) for row in [inside, *nested])
        return [_listed(row) if by_commas else split_numpy(row) for row in nested if row.strip() or len(nested) > 1]
    if opening == "{":
        return [_listed(inside)] if inside else []
    rows = split_rows(inside)
    if len(rows) > 1 and ";" not in inside and all(row.rstrip().endswith(",") for row in rows[:-1]):
        raise InputError("its lines end in commas, so they could be rows or one long row. End each row with ;")
    if len(rows) == 1 and ";" not in inside and not _has_comma(inside):
        return [_single_row(inside)]
    return [split_entries(row, number) for number, row in enumerate(rows, 1)]


def _has_comma(text: str) -> bool:
    return any(outside_brackets(text, ","))


def _listed(row: str) -> list[str]:
    """Entries between commas, where a space multiplies. Each may be in quotes, as in JSON."""
    return [re.sub(r"""^(['"])(.*)\1$""", r"\2", entry.strip()) for entry in split_at_commas(row)]


def _nested_rows(inside: str) -> list[str] | None:
    """The inner lists, if the text is a list of lists."""
    if not inside.startswith(("[", "{", "(")):
        return None
    items = limited((item for item in split(inside, r"[,;\s]+") if item), rows=True)
    if not all(item[0] in "[{(" and closing(item, 0) == len(item) - 1 for item in items):
        if inside[0] == "[":
            raise InputError("it mixes lists with single values or operators. Give a list of rows.")
        return None
    if inside[0] == "(" and not all(_has_comma(item[1:-1]) for item in items):
        return None
    if any(";" in item for item in items):
        raise InputError("it is made of blocks. Write the entries out, row by row.")
    # Without a comma or a line break between them, MATLAB joins lists into one row and NumPy stacks them.
    if len(items) > 1 and not any(outside_brackets(inside, "[,;\n]")):
        raise InputError("lists side by side could be rows or one long row. Put a comma or ; between rows.")
    return [item[1:-1] for item in items]


def _single_row(row: str) -> list[str]:
    """One row in MATLAB's spacing or in ours, where columns are two spaces apart and one space multiplies."""
    columns = [split_at_spaces(column) for column in limited(split(row, " {2,}"), rows=False)]
    products = [column for column in columns if len(column) > 1 and all(map(_FUNCTION_FIRST.match, column[1:]))]
    damped = [column for column in products if "e^" in column[-2] and not column[-1].startswith("e^")]
    if len(columns) > 1 and products and products == damped:
        return [" ".join(column) for column in columns]
    # MATLAB's and NumPy's alignment narrows a gap for a sign or a digit, and for nothing else.
    uneven = [column for column in columns if any(entry[0] not in "+-.0123456789" for entry in column[1:])]
    if doubtful := uneven if len(columns) > 1 else damped:
        raise InputError(
            f"{quoted(' '.join(doubtful[0]))} could be one entry or several. "
            "Put a comma between entries, or * between factors."
        )
    return split_numpy(row)
