"""Richardson and Chen (2012): mixing models with differential diffusion, in two premixed flames."""

from functools import partial

from tpdf._reproduce.paper import Name, Paper, Plot, Size
from tpdf.cases.papers.richardson import bunsen_findings, figures, kernel_findings
from tpdf.cases.papers.richardson.runs import BUNSEN, KERNEL, all_runs

_BANDS = "Bands are 95% intervals over the seeds."
_DIFFUSION = "Lines are conditional means and bands the conditional rms"
_SCALES = "Each panel has its own scale."
_KERNEL_DIFFUSION = f"in the reacting kernel, pooled from 0.85 to 1.15 flame times. {_DIFFUSION}. {_SCALES}"


def paper(size: Size) -> Paper:
    runs = all_runs(size)

    def of(*flows: str) -> list[Name]:
        return [name for name in runs if name[0] in flows or (name[0] == "dns" and name[1] in flows)]

    kernels, reacting, bunsen = of("inert", "reacting"), of("reacting"), of("bunsen")
    plots = [
        Plot(
            2,
            "The turbulent frequency and the mixing rate of O2 in the DNS, without and with reaction.",
            figures.frequencies,
            [("dns", "inert"), ("dns", "reacting")],
        ),
        Plot(
            4,
            "The mixing rates of five species over that of O2 in our temporal DNS of the Bunsen flame, at "
            f"the time that stands for x = 0.5 Lx, where mean c is between 0.05 and 0.95. {_BANDS}",
            figures.bunsen_dns_rates,
            [("dns", "bunsen")],
        ),
        Plot(
            5,
            "The mixing rates of five species over that of O2, in the kernel without and with reaction. "
            f"Below 0, mixing makes variance. {_BANDS}",
            figures.kernel_rates,
            kernels,
        ),
        Plot(10, f"How fast the kernel burns with each model. {_BANDS}", figures.mean_progress, reacting),
        Plot(11, "The PDF of the progress variable after one flame time.", figures.progress_pdfs, kernels),
        Plot(
            12,
            "H2 and CO of the kernel's particles after one flame time, and the DNS's mean and rms.",
            figures.hydrogen_and_monoxide,
            kernels,
        ),
        Plot(13, "N2 of the reacting kernel's particles after one flame time.", figures.nitrogen, reacting),
        Plot(
            14,
            f"The diffusion rates of IEM and EMST {_KERNEL_DIFFUSION}",
            partial(figures.kernel_diffusion, models=("iem", "emst")),
            reacting,
        ),
        Plot(
            15,
            f"The diffusion rates of IEM-DD and EMST-DD {_KERNEL_DIFFUSION}",
            partial(figures.kernel_diffusion, models=("iem-dd", "emst-dd")),
            reacting,
        ),
        Plot(
            16,
            "A laminar flame with two transport models. N2 does not react, so diffusion alone moves it.",
            figures.laminar_flames,
            of("laminar"),
        ),
        Plot(
            "S1",
            "The Bunsen flame halfway along its domain: the mean progress variable, and the mixing rates of "
            f"five species over that of O2 where it is between 0.05 and 0.95. {_BANDS}",
            figures.bunsen_rates,
            bunsen,
        ),
        Plot(
            "S2",
            f"The diffusion rate of CO in the Bunsen flame. {_DIFFUSION}. {_SCALES}",
            figures.bunsen_monoxide,
            bunsen,
        ),
        Plot(
            "S3",
            f"Mass fractions and diffusion rates in the Bunsen flame, with C_K = 0.3. {_DIFFUSION}.",
            figures.bunsen_conditionals,
            bunsen,
        ),
    ]
    return Paper(
        title="Richardson and Chen (2012): differential diffusion in premixed flames",
        citation="E. S. Richardson and J. H. Chen, Combust. Flame 159 (2012) 2398-2414, and its supplement.",
        runs=runs,
        plots=plots,
        subjects=kernel_findings.FINDINGS | {"The Bunsen flame": bunsen_findings.FINDINGS},
        notes=_notes(size),
    )


def _notes(size: Size) -> list[str]:
    kernel, bunsen = KERNEL[size], BUNSEN[size]
    return [
        "The kernel's particles, mixing rates and reference come from tpdf's own repetition of the paper's "
        "two-dimensional DNS, not from its data. The Bunsen flame's come from tpdf's own DNS too, which is "
        "temporal where the paper's is spatial: time stands for distance. The mechanism is a part of "
        "GRI-Mech 3.0.",
        f"The kernel is run with {kernel.seeds} seeds of {kernel.particles} particles and a step of "
        f"{kernel.step * 1e6:g} µs; the paper has 20 of 500 and 2 ns. The Bunsen flame has {bunsen.seeds} "
        f"seeds of {bunsen.particles} particles per cell and a step of {bunsen.step * 1e6:g} µs.",
        "Λ is the rate at which mixing destroys a species' variance, Γ the rate at which it changes the mass "
        "fraction, c the progress variable and τ_f the flame time, 0.18 ms. A profile's bend is what is left "
        "when its best straight line in c is taken away.",
        "A measure pools its seeds, and has its interval from the jackknife. The DNS's seeds count too.",
    ]
