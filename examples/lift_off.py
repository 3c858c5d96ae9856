"""The lift-off height of `cabra-h2` against its coflow's temperature: ``python lift_off.py``.

It takes about a minute on two cores, keeps its runs in the folder lift-off, and draws lift-off.png.
"""

from matplotlib.figure import Figure

import tpdf

TEMPERATURES = (1020, 1030, 1045, 1060, 1080)  # K
DIAMETER = 4.57e-3  # m

if __name__ == "__main__":
    vary = {"coflow.T": TEMPERATURES, "seed": (1, 2)}
    runs = tpdf.sweep("cabra-h2", vary, {"particles": 150}, output="lift-off", progress=True)
    heights = (runs.lift_off_height / DIAMETER).transpose("coflow.T", "seed")
    print(heights.to_pandas().round(1))

    figure = Figure(figsize=(5.5, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.plot(TEMPERATURES, heights.mean("seed"), color="#AA3377", label="tpdf, with a dot for each seed")
    axes.plot(TEMPERATURES, heights, ".", color="#AA3377")
    axes.errorbar(1045, 10, xerr=0.03 * 1045, fmt="ko", capsize=3, label="measured by Cabra et al. (2002)")
    axes.set(xlabel="temperature of the coflow, K", ylabel="lift-off height, d", ylim=(0, None))
    axes.legend(frameon=False)
    figure.savefig("lift-off.png", dpi=140)
