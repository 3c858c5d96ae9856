from pathlib import Path

import pytest
import xarray as xr
from matplotlib.figure import Figure

import tpdf

SAMPLE = Path(__file__).parents[0] / "samples" / "result-v1.nc"


def test_a_file_a_dataset_and_a_list_are_drawn_and_show_in_a_notebook():
    result = xr.load_dataset(SAMPLE, decode_timedelta=False)
    alone = tpdf.plot(SAMPLE)
    assert isinstance(alone, Figure) and alone._repr_png_().startswith(b"\x89PNG")
    for overlaid in tpdf.plot(result, SAMPLE, figure="profiles"), tpdf.plot([result, result]):
        assert len(overlaid.axes[0].lines) == 2


@pytest.mark.parametrize(
    "result, figure, message",
    [
        (SAMPLE, "profile", "Did you mean 'profiles'"),
        (xr.Dataset(), "pdf", "no result"),
        ([], "pdf", "one or"),
    ],
)
def test_what_cannot_be_drawn_is_refused(result, figure, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.plot(result, figure=figure)
