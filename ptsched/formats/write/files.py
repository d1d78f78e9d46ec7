"""Files that are never half written."""

import os
import secrets
import shutil
from pathlib import Path

from ptsched.errors import InputError, quoted


def write_file(path: Path, content: bytes) -> None:
    """Write beside the target, then rename, so that a failure leaves the old file whole."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device has nothing to replace
            path.write_bytes(content)
            return
        target = path.resolve()
        draft = target.with_name(f".ptsched-{secrets.token_hex(4)}.tmp")
        try:
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {quoted(path, 200)}: {error.strerror}") from None
