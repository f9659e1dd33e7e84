"""Says on a terminal which stage a long computation is in."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from symmodal.exact.progress import listener

PATIENCE = 1.0  # Seconds before anything is said.


@contextmanager
def status_line() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    stages, done = ["reading the input"], threading.Event()

    def report() -> None:
        shown, wait = "", PATIENCE
        while not done.wait(wait):
            line, wait = f"symmodal: {stages[-1]} (Ctrl-C stops)", 0.1
            if line != shown:
                print("\r" + line.ljust(len(shown)), end="", file=sys.stderr, flush=True)
                shown = line
        if shown:
            print("\r" + " " * (len(shown) + 2) + "\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=report, daemon=True)
    token = listener.set(stages.append)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        listener.reset(token)
