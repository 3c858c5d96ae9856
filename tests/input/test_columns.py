import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf._errors import InputError
from tpdf._input.columns import read_columns

CLEAN = "y [mm],T [K],Z\n0,1500.5,1\n0.5,900,0.25\n2,300,0.001\n"
BLANKS = "y [mm]  T [K]  Z\n  0  1500.5  1\n  0.5  900  0.25\n  2  300  0.001\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = CLEAN.split("\n", 1)[1]
MICRONS = "# Température\ny [µm],T [°C],Z\n0,1227.35,1\n500,626.85,0.25\n2000,26.85,0.001\n"

FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": MICRONS.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows code page": MICRONS.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": BLANKS,
    "blanks and decimal commas": BLANKS.replace(".", ","),
    "semicolons and decimal commas": EUROPEAN,
    "quoted decimal commas": 'y [mm],T [K],Z\n"0","1500,5",1\n"0,5",900,"0,25"\n2,300,"0,001"\n',
    "thousands": EUROPEAN.replace("1500", "1.500"),
    "Fortran": "y T Z\n0.0D+00 1.5005D+03 1.\n5.0d-04 9.0D+02 .25\n2.0D-03 3.0D+02 1.0-003\n",
    "comments": "# by a script\n! twice\n" + CLEAN.replace("0.25\n", "0.25  # note\n% more\n"),
    "titles": "Case M, run 3, fine\n3\n\n" + CLEAN + "End of data\n",
    "spreadsheet title": "Case M,,\n,,\n" + CLEAN,
    "commented header": "# my own run\n# " + BLANKS.replace("Z\n", "Z\n# more words here\n"),
    "empty rows": "\n\n" + CLEAN.replace("1\n", "1\n,,\n\n"),
    "empty last column": CLEAN.replace("\n", ",\n"),
    "letter case": CLEAN.swapcase(),
    "row of units": "y,T,Z\nmm,K,-\n" + ROWS,
    "row of units, mostly dashes": "a,b,y,T,Z\n-,-,mm,K,-\n"
    + "".join(f"7,8,{row}\n" for row in ROWS.split()),
    "units, and dashes under them": CLEAN.replace("Z\n", "Z\nmm,-,-\n"),
    "units twice": CLEAN.replace("Z\n", "Z\nmm,K,\n"),
    "full-width digits": CLEAN.replace("1500.5", "１５００．５"),
    "mostly text": CLEAN.replace("\n", ",aa,bb,cc,dd\n"),
    "UTF-8 with a Windows byte": MICRONS.encode().replace("é".encode(), b"\xe9"),
    "units in other styles": "y/mm,T (K),Z [-]\n" + ROWS,
    "units after underscores": "y_mm,T_K,Z\n" + ROWS,
    "Tecplot": 'TITLE = "jet"\nVARIABLES = "y [mm]", "T", "Z"\nZONE I=3\n' + ROWS.replace(",", " "),
    "repeated header": CLEAN.replace("2,300", "y [mm],T [K],Z\n2,300"),
    "column of text": CLEAN.replace("\n", ",note\n"),
    "index column": ",y [mm],T [K],Z\n0,0,1500.5,1\n1,0.5,900,0.25\n2,2,300,0.001\n",
}


def columns_of(folder, content, **options):
    path = folder / "data.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_columns(path, **options)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_numbers(tmp_path, form):
    columns = columns_of(tmp_path, FORMS[form], known=["y", "T"])
    assert columns.si("y", "m") == pytest.approx([0, 5e-4, 2e-3])
    assert columns.si("T", "K") == pytest.approx([1500.5, 900, 300])
    assert columns["z"] == pytest.approx([1, 0.25, 0.001])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        ("y,T\n", "no rows of numbers"),
        (b"PK\3\4\0\0\1\2\0abc", "not a text file"),
        (CLEAN.replace("900", "9oo"), "line 3, column 'T .K.': '9oo' is not a number"),
        (CLEAN.replace("1500.5", "hot"), "line 2.*'hot' is not a number"),
        (CLEAN.replace("900", ""), "line 3.*missing"),
        (CLEAN.replace("900", "NaN"), "line 3.*missing"),
        (CLEAN.replace("900,", ""), "line 3: expected 3 values"),
        (CLEAN.replace("1500.5,", ""), "line 2: expected 3 values"),
        (CLEAN.replace("900", "900,5"), "line 3: expected 3 values"),
        (CLEAN.replace("[K]", "[m]"), "measures a length, but a temperature is needed"),
        (CLEAN.replace("[K]", "[gasmark]"), "'gasmark' is not known"),
        (CLEAN.replace("Z", "T [C]"), "'T' is ambiguous"),
        (CLEAN.replace("T [K]", "heat"), "no column 'T'"),
        ("y\tT\n1\t1,500\n2\t900\n", "line 2.*'1,500' is ambiguous"),
        ("y;T\n0,5;1.500\n2;900\n", "line 2.*'1.500' is ambiguous"),
        ("0,5\n0,25\n", "decimal comma, or two columns"),
        ("T\nabout 300\n400\n500\n", "line 2.*'about 300' is not a number"),
        ("T\n300\n400\n5oo\n", "line 4.*'5oo' is not a number"),
        (ROWS, "Add a first line that names them"),
    ],
)
def test_refusals_name_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        columns_of(tmp_path, content, known=["T"]).si("T", "K")


def test_a_file_without_a_header_has_numbered_columns_or_given_names(tmp_path):
    columns = columns_of(tmp_path, ROWS)
    assert not columns.has_header and list(columns) == ["1", "2", "3"]
    assert columns_of(tmp_path, ROWS, names=["y [mm]", "T", "Z"]).si("y", "m")[-1] == 2e-3
    with pytest.raises(InputError, match="3 columns, but 2 are named"):
        columns_of(tmp_path, ROWS, names=["y", "T"])


def test_one_column_with_decimal_commas(tmp_path):
    assert columns_of(tmp_path, "phi\n0,5\n0,25\n1\n")["phi"].tolist() == [0.5, 0.25, 1]


def test_exact_names_win_and_brackets_may_belong_to_a_name(tmp_path):
    columns = columns_of(tmp_path, "t T CH2 CH2(S) Y(OH)\n1 2 3 4 5\n")
    assert [columns.si(name, "1")[0] for name in ("t", "T", "CH2", "CH2(S)", "Y_OH")] == [1, 2, 3, 4, 5]


@given(
    rows=st.lists(st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 3), min_size=1, max_size=5),
    style=st.sampled_from([(",", "."), (";", ","), ("\t", ","), (" ", "."), (" ", ",")]),
    letter=st.sampled_from("eED"),
)
def test_numbers_survive_exactly(tmp_path_factory, rows, style, letter):
    delimiter, mark = style
    cells = [[f"{value:.17e}".replace(".", mark).replace("e", letter) for value in row] for row in rows]
    text = "\n".join(delimiter.join(row) for row in [["a", "b", "c"], *cells])
    columns = columns_of(tmp_path_factory.mktemp("columns"), text)
    assert np.array_equal(np.transpose(list(columns.values())), rows)
