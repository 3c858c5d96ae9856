"""Compare each mixing model's PDF of a decaying scalar with the DNS of Juneja and Pope 1996.

    python examples/inert_pdfs.py FOLDER

FOLDER holds juneja-pope-rms-1.0.txt and so on, each with the columns value and density. The models start
from that first PDF, and meet each later one at equal rms. This prints the table in docs/evidence.md.
"""

import sys
from pathlib import Path

import numpy as np
from scipy import stats

import tpdf

RATIOS = (0.8, 0.6, 0.5, 0.4, 0.3)
MODELS = {
    "IEM": "iem",
    "Modified Curl": "mc",
    "EMST": "emst",
    "Mapping": "mapping",
    "KerM": "kerm",
    "MMC": "mmc",
}
PARTICLES = 4000
SEEDS = range(4)


def particles(pdf: Path, times: list[float], model: str = "iem", seed: int = 0) -> np.ndarray:
    """The scalar, (times, particles), in a box that starts from a tabulated PDF and mixes at Ω = 1."""
    case = {"box.start.pdf": {"file": str(pdf.resolve())}, "mixing.model": model, "particles": PARTICLES}
    schedule = {"time": {"step": 0.01, "end": times[-1] + 0.01}, "output.snapshots": times}
    result = tpdf.run("inert-decay", case | schedule | {"seed": seed})
    return result.particle_phi.transpose("snapshot_time", "particle").values


def distance(sample: np.ndarray, reference: np.ndarray) -> float:
    """The area between the two distribution functions, with each scaled to zero mean and unit rms."""
    return stats.wasserstein_distance(stats.zscore(sample), stats.zscore(reference))


def print_row(name: str, values: np.ndarray | list[float]) -> None:
    print(f"| {name} | {' | '.join(f'{value:.2f}' for value in values)} |")


def main(folder: Path) -> None:
    start, *later = (folder / f"juneja-pope-rms-{ratio}.txt" for ratio in (1.0, *RATIOS))
    initial, *dns = (particles(path, [0.0])[0] for path in (start, *later))
    times = [float(np.log(initial.var() / reference.var())) for reference in dns]

    print(f"| rms over initial rms | {' | '.join(map(str, RATIOS))} |\n{'|---' * (len(RATIOS) + 1)}|")
    errors = []
    for name, model in MODELS.items():
        runs = [list(map(distance, particles(start, times, model, seed), dns)) for seed in SEEDS]
        print_row(name, np.mean(runs, axis=0))
        errors.append(stats.sem(runs).max())
    gaussian = stats.norm.ppf((np.arange(PARTICLES) + 0.5) / PARTICLES)
    print_row("A Gaussian", [distance(gaussian, reference) for reference in dns])
    print(f"\nThe largest standard error is {max(errors):.3f}.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
