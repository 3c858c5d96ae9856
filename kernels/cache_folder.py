"""Where machine code, and other things that are slow to make, are kept between runs."""

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs


@cache
def cache_directory() -> Path:
    """The first writable of $NUMBA_CACHE_DIR/tpdf, the user's cache folder and a temporary folder.

    If there is none it is the user's, so whoever writes there must expect to fail.
    """
    chosen, users = os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_path("tpdf")
    for folder in [Path(chosen, "tpdf"), users] if chosen else [users]:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    with suppress(OSError):
        temporary = tempfile.mkdtemp(prefix="tpdf-")
        atexit.register(shutil.rmtree, temporary, ignore_errors=True)
        return Path(temporary)
    return users
