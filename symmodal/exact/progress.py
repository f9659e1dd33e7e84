"""Lets the command say which stage a long computation is in."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def stage(description: str) -> None:
    if (tell := listener.get()) is not None:
        tell(description)
