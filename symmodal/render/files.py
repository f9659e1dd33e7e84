"""Writes files whole or not at all."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path

from symmodal.errors import InputError


def write_whole(path: Path, content: str | bytes) -> None:
    """Write beside the target, then rename, so that a failure leaves an existing file as it was."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        draft.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        if target.is_file():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        reason = f"the folder {path.parent} does not exist" if not target.parent.is_dir() else error.strerror
        raise InputError(f"Cannot write {path}: {reason}.") from None
    finally:
        if draft.parent.is_dir():
            draft.unlink(missing_ok=True)
