"""The exceptions and warnings that symmodal raises."""


class SymmodalError(Exception):
    """Base of every error that symmodal raises on purpose."""


class InputError(SymmodalError, ValueError):
    """The input cannot be read, or has the wrong shape."""


class UndefinedError(SymmodalError):
    """Mathematics has no answer to the question."""


class NotDiagonalizableError(UndefinedError):
    """An eigenvalue has fewer independent eigenvectors than its multiplicity."""


class UnsupportedError(SymmodalError):
    """There is an answer, but symmodal cannot compute it."""


class LimitError(SymmodalError):
    """The input is past one of the documented limits."""


class VerificationError(SymmodalError):
    """A claim in a worked solution does not hold."""


class InexactFloatWarning(UserWarning):
    """A float was no short decimal or simple fraction, and was read as its decimal."""
