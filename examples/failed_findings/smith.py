"""The experiments behind "Why findings fail" in docs/papers/smith.md.

python examples/failed_findings/smith.py
"""

import numpy as np
import xarray as xr

import tpdf


def dns_of(scheme: str) -> xr.Dataset:
    tables = map(xr.load_dataset, tpdf.Case.load("cmc-hydrogen").box.table)
    return next(table for table in tables if table.chemistry == scheme)


def presumed_pdf() -> None:
    """How much of CMC's excess of water comes from its PDF, and not from its conditional mean."""
    dns = dns_of("two-step").isel(time=-1).mean("seed")
    cmc = tpdf.run("cmc-hydrogen", {"box.kinetics": "two-step"}).isel(time=-1)
    middle = float(cmc.Z_pdf.interp(Z=0.5) / dns.Z_pdf.interp(Z=0.5))
    print(f"At τ the presumed PDF has {middle - 1:+.0%} of the DNS's mass at η = 0.5")
    conditional = cmc.conditional_Y_mean.sel(species="H2O").interp(Z=dns.Z)
    waters = {"its own": cmc.Y_mean.sel(species="H2O"), "the DNS's": conditional.weighted(dns.Z_pdf).mean()}
    for pdf, water in waters.items():
        print(
            f"With {pdf} PDF, CMC's mean H2O is {float(water / dns.Y_mean.sel(species='H2O')) - 1:+.1%} off"
        )


def fluctuations() -> None:
    rms = dns_of("one-step").conditional_T_rms.interp(Z=0.5).mean("seed")
    print(f"With one step, the DNS's rms of T at η = 0.5 is at most {float(rms.max()):.0f} K")


def heating() -> None:
    pressure = dns_of("two-step").pressure.mean("seed")
    share = np.interp(4 / 3, pressure / pressure[0], pressure.time / pressure.time[-1])
    print(f"The pressure passes 4/3 of its start at {share:.2f} τ")


if __name__ == "__main__":
    presumed_pdf()
    fluctuations()
    heating()
