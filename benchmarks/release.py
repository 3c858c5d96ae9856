"""Earlier code, from the repository's history, to time today's code against."""

import subprocess
from pathlib import Path

from tpdf.kernels.cache_folder import cache_directory

SECOND = "512dc72"
UNSHARED = "62df6ff"
"""The last commit at which every step had its own reaction, and every cell all its particles."""
ROOT = Path(__file__).parents[1]


def release(commit: str) -> Path:
    """Always in one folder, so that its kernels are compiled once."""
    folder = cache_directory() / f"release-{commit}"
    folder.mkdir(exist_ok=True)
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    for part in "kernels", "cases":  # as installing does; else those of the installed tpdf would be found
        if not (link := folder / "tpdf" / part).exists():
            link.symlink_to(folder / part)
    return folder
