"""The experiments behind "Why findings fail" in docs/papers/krisman.md. Each is one seed.

python examples/failed_findings/krisman.py
"""

import xarray as xr

import tpdf

ETHYLENE = {"particles": 100}
SYNGAS_Z_ST = 0.422


def peak_excess(result: xr.Dataset) -> xr.DataArray:
    """The peak mean temperature less that of the DNS, K, against jet times."""
    reference = result.reference_T_mean.max("y")
    excess = result.T_mean.max("y").sel(time=reference.reference_time, method="nearest") - reference
    return excess.assign_coords(reference_time=excess.reference_time / result.jet_time)


def larger_error(result: xr.Dataset, name: str, times: tuple[int, int]) -> float:
    at = [time * result.jet_time for time in times]
    return float(result[f"{name}_error"].sel(reference_time=at, method="nearest").max())


def molecular_transport() -> None:
    """The paper leaves it out, which matters more at our lower Reynolds numbers."""
    for case, keys, times in ("syngas-m", {}, (20, 45)), ("ethylene-1", ETHYLENE, (45, 74)):
        result = tpdf.run(case, keys | {"flow.molecular_diffusion": True})
        early = peak_excess(result).sel(reference_time=slice(0.5, 20.5)).mean()
        print(
            f"{case}, IEM with molecular transport: rms Z {larger_error(result, 'Z_rms', times):.1%}, mean T "
            f"{larger_error(result, 'T_mean', times):.1%}, early peak {float(early):+.0f} K"
        )


def between_iem_and_emst() -> None:
    """KerM mixes more locally than IEM, and less so than EMST."""
    result = tpdf.run("syngas-m", {"mixing.model": "kerm", "time.end": "99 us"})
    own = result.conditional_T_mean[-1].interp(Z=SYNGAS_Z_ST)
    true = result.reference_conditional_T_mean[-1].interp(reference_Z=SYNGAS_Z_ST)
    print(f"syngas-m, KerM: T at Z_st after 20 jet times is off by {float((own - true) / (true - 500)):+.1%}")
    excess = peak_excess(tpdf.run("syngas-h", {"mixing.model": "kerm"})).sel(
        reference_time=45, method="nearest"
    )
    print(f"syngas-h, KerM: the peak after 45 jet times is off by {float(excess):+.0f} K")


def faster_mixing() -> None:
    """Whether IEM reignites ethylene 1 at twice the paper's largest C_φ."""
    peak = tpdf.run("ethylene-1", ETHYLENE | {"mixing.c_phi": 6}).T_mean.max("y")
    print(f"ethylene-1, IEM with C_φ = 6: the peak recovers by {float(peak[-1] - peak.min()):.0f} K")


if __name__ == "__main__":
    molecular_transport()
    between_iem_and_emst()
    faster_mixing()
