"""Writing files so that a crash, a full disk or a program that holds one open loses nothing."""

import errno
import os
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from tpdf._errors import InputError, RunError

_HELD = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY)  # as Windows and network drives say it
_NOT_NETCDF = (".png", ".pdf", ".svg", ".yaml", ".yml", ".html", ".md", ".csv")
_WAITS = (0.05, 0.2, 0.75)  # s. A virus scanner or a preview soon lets go.

diverted: dict[Path, Path] = {}
"""For each file that could not be replaced, the one that this process wrote in its place."""


def beside(output: Path, suffix: str) -> Path:
    """The name of a file that goes with a netCDF output, such as its figure."""
    return output.with_name(output.name.removesuffix(".nc") + suffix)


def check_output(path: Path, overwrite: bool) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace a file."""
    if os.path.isdir(path):
        raise InputError(f"{path} is a folder. Give a file name with -o.")
    if os.path.exists(path) and not overwrite:
        raise InputError(f"{path} exists. Choose another name with -o, or replace it with --overwrite.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _draft(path).touch()
        _draft(path).unlink()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path} cannot be written: {reason}. Choose another place with -o.") from error
    if path.suffix.lower() not in _NOT_NETCDF and not _suits_netcdf(_draft(path)):
        raise InputError(
            f"{path} cannot be written: netCDF does not take this name. Choose one without a backslash or "
            "other unusual characters, with -o."
        )


@contextmanager
def claiming(output: Path | None) -> Iterator[None]:
    """Keep other runs from an `output`. The system takes the lock back from a process that dies."""
    if output is None:
        yield
        return
    from filelock import FileLock, Timeout

    path = output.resolve().with_name(f".{output.name}.lock")
    lock = FileLock(path, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"{output} is being written by another run. Wait for that one, or choose another name with -o."
        ) from None
    except (OSError, NotImplementedError):  # some clusters' file systems have no locks
        pass
    try:
        yield
    finally:
        discard(path)
        lock.release()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft to write to. It replaces `path` once it is whole and on the disk."""
    draft = _draft(path)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        _put(draft, path)
    except (OSError, RuntimeError) as error:  # netCDF reports a full disk as a RuntimeError
        raise RunError(f"{path} could not be written: {error}. Check that the disk has room.") from error
    finally:
        discard(draft)


def written(path: Path) -> Path:
    """Where `replacing` last put what was meant for `path`."""
    return diverted.get(path, path)


def discard(path: Path) -> None:
    """Delete a file that is of no more use, unless it is absent or held open."""
    with suppress(OSError):
        path.unlink()


def _suits_netcdf(draft: Path) -> bool:
    """Its library reads a name in its own way: a backslash is a folder to it on every system."""
    import netCDF4

    try:
        netCDF4.Dataset(draft, "w").close()
        draft.unlink()
    except (OSError, RuntimeError, ValueError):
        return False
    return True


def _put(draft: Path, path: Path) -> None:
    spare = diverted.get(path)
    if _moved(draft, path, waits=() if spare else _WAITS):
        if spare:
            discard(diverted.pop(path))
    elif not (spare and _moved(draft, spare, waits=())):
        names = (path.with_stem(f"{path.stem}.new{number if number > 1 else ''}") for number in count(1))
        diverted[path] = draft.replace(next(name for name in names if not name.exists()))
        warnings.warn(
            f"{path} cannot be replaced; another program may hold it open. Until it can, see "
            f"{diverted[path]}.",
            stacklevel=4,
        )


def _moved(draft: Path, path: Path, waits: tuple[float, ...]) -> bool:
    for wait in (0, *waits):
        time.sleep(wait)
        try:
            draft.replace(path)
        except OSError as error:
            if error.errno not in _HELD:
                raise
        else:
            return True
    return False


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.draft")
