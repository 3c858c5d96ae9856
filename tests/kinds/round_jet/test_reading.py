"""One table of measurements as people and their tools save it. It is read rightly, or refused."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._input import formats
from tpdf._kinds.round_jet.reading.inlet_profiles import InletProfiles
from tpdf._kinds.round_jet.reading.measurements import read_measurements

JET = tpdf.Case.load("propane-jet", {"jet.diameter": "8 mm", "jet.velocity": 35.5, "coflow.velocity": 0.5})
RIGHT = [[0.06, 0, 702.5], [0.06, 0.004, 560], [0.12, 0, 633], [0.12, 0.008, 470]]
"""x, r and T."""


def rows(line, station=None):
    return "".join(
        line.format(
            x=x, r=r, T=T, xd=x / 0.008, rd=r / 0.008, rR=r / 0.004, rx=r / x, mm=1e3 * r, C=T - 273.15
        )
        + "\n"
        for x, r, T in RIGHT
        if station in (None, x)
    )


def blocks(title, line, end=""):
    return "".join(title.format(xd=f"{x / 0.008:g}") + rows(line, x) + end for x in (0.06, 0.12))


CLEAN = "x,r,T\n" + rows("{x},{r},{T}")
TECPLOT = 'TITLE = "jet"\nVARIABLES = "x"\n"r"\n"T [K]"\n'
FILES = {
    "scattering.csv": "# Temperature from Rayleigh scattering\n" + CLEAN,
    "remarks.csv": "# Favre means of 800 single shots\n# Fuel: H2/N2, mole fractions 0.5/0.5\n" + CLEAN,
    "others.csv": "# For conditional means see D15.Ycnd, and D15.Yall\n# Lift-off at x/d = 3\n" + CLEAN,
    "unconditional.csv": CLEAN,
    "radii.csv": "x/d,r/R,Temp [°C]\n" + rows("{xd},{rR},{C:.2f}"),
    "angles.csv": "x_over_d,r/x,<T>\n" + rows("{xd},{rx},{T}"),
    "words.csv": "Axial position (m),radial position [mm],Mean temperature\n" + rows("{x},{mm},{T}"),
    "cylinder.csv": "z/D,r/D,T\n" + rows("{xd},{rd},{T}"),
    "blocks.dat": blocks("# x/d = {xd}\n# r[mm] T[K]\n", "{mm} {T}", "\n\n"),
    "one header.dat": "# Lift-off at x/d = 3\nr[mm] T[K]\n" + blocks("# x/d = {xd}\n", "{mm} {T}"),
    "titles.csv": "r [mm],T\n" + blocks("Station x/D = {xd},\n", "{mm},{T}"),
    "reordered.dat": "# x/d = 7.5\n# r T\n"
    + rows("{r} {T}", 0.06)
    + "# x = 120 mm\n# T r/d\n"
    + rows("{T} {rd}", 0.12),
    "point.dat": TECPLOT
    + blocks('ZONE T="a"\n I=2, J=1, K=1\n DATAPACKING=POINT\n DT=(SINGLE SINGLE)\n', " {x} {r} {T}"),
    "block.dat": TECPLOT + "ZONE I=4, F=BLOCK\n2*0.06 2*0.12 0\n0.004 0 0.008\n702.5 560\n633 470\n",
    "zones.dat": "VARIABLES = r/d, T\n" + blocks('ZONE T="x/d = {xd}", I=2\n', "{rd} {T}"),
    "elements.dat": TECPLOT + "ZONE N=4, E=2, F=FEPOINT, ET=LINESEG\n" + rows("{x} {r} {T}") + "1 2\n3 4\n",
    "paraview.csv": '"T","U_0","U_1","vtkValidPointMask","arc_length","Points_0","Points_1","Points_2"\n'
    + rows("{T},30,1,1,{r},{x},0,{r}")
    + "0,0,0,0,0.1,0.06,0,0.1\n",
    "cfd-post.csv": blocks(
        "\n[Name]\nLine {xd}\n\n[Data]\nX [ m ], Y [ m ], Z [ m ], T [ K ], Velocity u [ m s^-1 ]\n",
        "{x}, {r}, 0, {T}, 30",
        "\n[Lines]\n0, 1\n",
    ),
    "fluent.txt": "nodenumber    x-coordinate    y-coordinate     temperature\n" + rows("  1 {x} {r} {T}"),
    "fluent.xy": '(title "Static Temperature")\n(labels "Position" "Static Temperature")\n'
    + blocks('\n((xy/key/label "x/d={xd}")\n', "{r}\t{T}", ")\n"),
    "fluent.prof": "((rake point 4)\n(x 0.06 0.06\n0.12 0.12)\n(y 0 0.004 0 0.008)\n"
    "(temperature 702.5 560 633 470))\n",
    "line_T.csv": "x,y,z,T\n" + rows("{x},{r},0,{T}"),
    "line_x1_T_U.xy": rows("{x}\t{r}\t0\t{T}\t30\t1\t0"),
    "line.xy": "#    x    y    z    T   U_x   U_y   U_z\n" + rows("{x} {r} 0 {T} 30 1 0"),
}


def read(folder, content, name="data.csv", **keys):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    case = tpdf.Case.load(JET, {"reference": {"file": folder / name} | keys})
    return read_measurements(case, ["CO", "OH"])


def assert_right(found):
    np.testing.assert_allclose(found.profiles[["x", "r", "T_mean"]].to_array().T, RIGHT, atol=1e-12)
    assert "Z_mean" not in found.profiles


def with_decimal_commas(text):
    return (
        text.replace(", ", ",").replace(",", ";").replace(".", ",")
        if "ZONE" not in text
        else text.replace(".", ",")
    )


@pytest.mark.parametrize("name", FILES)
def test_each_format_as_windows_and_other_locales_save_it(tmp_path, name):
    text = FILES[name]
    for content in (
        text,
        text.replace("\n", "\r\n").encode("utf-16"),
        with_decimal_commas(text).encode("cp1252"),
    ):
        assert_right(read(tmp_path, content, name))


def test_a_workbook_with_merged_cells_and_several_sheets(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Source: A rig"])
    near, far = book.create_sheet("near"), book.create_sheet("far")
    for row in [
        [],
        [None, "x", "r", "T"],
        [None, "m", "mm", "K"],
        [None, 0.06, 0, 702.5],
        [None, None, 4, 560],
    ]:
        near.append(row)
    near.merge_cells("B4:B5")
    for row in [["x/d =", 15], ["r/d", "T"], [0, 633], [1, 470]]:
        far.append(row)
    book.save(content := io.BytesIO())
    assert_right(found := read(tmp_path, content.getvalue(), "flame.xlsx"))
    assert found.credit == "A rig"


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("x,Abstand,heiß,run\n" + rows("{x},{mm},{T},1"), {"Abstand": "r [mm]", 3: "T_mean", "run": None}),
        ("x,pos [mm],T\n" + rows("{x},{mm},{T}"), {"pos": "r"}),
        (rows("{xd} {rd} {C:.2f}"), ["x/d", "r/d", "T [degC]"]),
        ("x,y,z,T\n" + rows("0,{r},{x},{T}"), {"z": "x", "x": "z [m]"}),
    ],
)
def test_the_case_says_what_columns_hold(tmp_path, text, columns):
    assert_right(found := read(tmp_path, text, columns=columns))
    assert not found.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,pos [mm],T\n0.06,3,700\n", "'pos .mm.' may be a coordinate"),
        ("x,Abstand,T\n" + rows("{x},{mm},{T}"), "several rows at one x, and no radius"),
        ("x,Z,T\n" + rows("{x},{rd},{T}"), "add a line '# conditional means'"),
        ("x,y,z,T\n0.06,0,0.5,700\n0.07,0.003,0.4,600\n", "'z' is ambiguous: it may be the third coordinate"),
        ("x,y,z,T\n0,0,0.06,700\n0.004,0,0.06,600\n", "does not seem to flow along"),
        ("x,r,T\n0.06,0,700\n,0.004,600\n", "line 3: x is missing"),
        ("x/d,r,T\n" + rows("{xd},{mm},{T}"), "r = 4 m lies far outside"),
        ("x/d,r,T\n" + rows("{xd},{rd},{T}"), "r = 0.5 m lies far outside"),
        ("x,r,Z\n0.06,0,81.2\n", r"81.2 is not possible.*'Z \[%\]'"),
        ("x,r,T\n0.06,0,21\n", "degrees Celsius"),
        ("x,r,U\n0.06,0,3300\n", "3300 is not possible"),
        ("x,r,T [m]\n0.06,0,700\n", "a temperature is needed"),
        ("x,r [m],T\nm,mm,K\n0.06,0,700\n", r"two units, \[m\] \[mm\]"),
        ("x,y,z [m],T\n0.06,,0,700\n0.06,,0.004,600\n", "line 2: r is missing"),
        ("x,r,T,T\n0.06,0,700,600\n", "T_mean is ambiguous"),
        ("# x/d = 10\n# x/d = 15\nr,T\n0,700\n", "x/d is ambiguous"),
        ("# x/d = 10, 15 and 30\nr,T\n0,700\n", "x/d is ambiguous"),
        ("# x/d = 7,5\nr,T\n0,700.5\n", "x/d is ambiguous"),
        ("# x/d = 10\nr,T\n0,700\n# it lifts off at x/d = 3\n0.004,600\n", "line 4: x/d is ambiguous"),
        ("# x/d = 10\nr,T\n0,700\nr,T\n0,600\n", "line 5: the table does not say where"),
        (TECPLOT + "ZONE I=5, F=POINT\n" + rows("{x} {r} {T}"), "holds 12 values, but 5 points"),
        (TECPLOT + "ZONE I=4\n0.06 0.06 0.12 0.12\n0 0.004 0 0.008\n702 560 633 470\n", "DATAPACKING"),
        (TECPLOT + "ZONE I=2, F=BLOCK, VARLOCATION=([3]=CELLCENTERED)\n1 2 3 4 5\n", "values in cells"),
        (
            '(title "T")\n(labels "Position" "Temperature")\n((xy/key/label "a")\n0 700\n)',
            "'Position' may be",
        ),
        ("((a point 2)\n(x 0.06 0.06)\n(temperature 700))", "differ in length"),
        ("((a point 2)\n(x 0.06 0.06", "cut short"),
    ],
)
def test_what_is_ambiguous_or_impossible_is_refused(tmp_path, text, message):
    with pytest.raises(tpdf.InputError, match=f"reference: .*data.csv.*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "title", "form"),
    [
        ("a.csv", "# Conditional means of flame A", "conditional"),
        ("a.csv", "Temperature conditioned on mixture fraction", "conditional"),
        ("flame_conditional.csv", "", "conditional"),
        ("a.csv", "# single shots", "shots"),
        ("a.csv", "# Scatter plot data from several radii.", "shots"),
        ("T-scatter.csv", "", "shots"),
    ],
)
def test_the_documented_words_declare_a_form(tmp_path, name, title, form):
    assert getattr(read(tmp_path, f"{title}\nx,Z,T\n" + rows("{x},{rd},{T}"), name), form).x.size == 4


@pytest.mark.parametrize(
    "title", ["Centreline, conditioned air coflow", "Conditional means", "Rayleigh scattering"]
)
def test_one_row_at_each_x_is_the_axis_whatever_a_comment_says(tmp_path, title):
    assert read(tmp_path, f"# {title}\nx,Z,T\n0.06,0.8,700\n0.12,0.6,600\n").profiles.r.values.tolist() == [
        0,
        0,
    ]


def test_an_rms_takes_no_offset_and_a_variance_gives_one(tmp_path):
    found = read(tmp_path, "x,r,T [°C],T' [°C],Z_var,Y(OH) [ppm],No\n0.06,0,465,28,0.04,300,1\n").profiles
    assert found[["T_mean", "T_rms", "Z_rms", "Y_OH"]].to_array()[:, 0].values == pytest.approx(
        [738.15, 28, 0.2, 3e-4]
    )


def test_an_empty_column_and_an_infinite_value_are_named(tmp_path):
    found = read(tmp_path, "x,r,T,Z_mean,U\n0.06,0,inf,,30\n0.06,0.004,560,,20\n")
    assert found.profiles.T_mean.values == pytest.approx([np.nan, 560], nan_ok=True)
    assert [said.partition("data.csv")[2] for said in found.warnings] == [
        ", line 2: 'T' is infinite, and left out.",
        ": the column 'Z_mean' holds no numbers.",
    ]


def test_whatever_is_left_out_is_named(tmp_path):
    text = (
        "# mole fractions\nx,r,T,CO,colour\n"
        + rows("{x},{r},{T},0.1,3")
        + "0.12,0.01,-999,,\n0.12,0.5,300,,\n"
    )
    assert_right(found := read(tmp_path, text))
    assert found.left_out == ["CO", "colour"]
    for words in (
        "line 7: -999 under 'T'",
        "CO are mole fractions",
        "line 8: left out",
        "columns colour are not",
    ):
        assert words in "\n".join(found.warnings)


def test_a_file_over_the_limit_is_refused_before_it_is_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(formats.LARGEST + 1)
    with pytest.raises(tpdf.InputError, match="the limit for a table is 64 MB"):
        formats.read_layouts(tmp_path / "huge.csv")


@given(st.sampled_from(list(FILES)), st.data())
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path_factory, name, data):
    first = data.draw(st.integers(0, len(FILES[name])))
    text = (
        FILES[name][:first]
        + data.draw(st.text('()"\n,#=1x', max_size=2))
        + FILES[name][first + data.draw(st.integers(0, 30)) :]
    )
    try:
        found = read(tmp_path_factory.mktemp("damaged"), text, name)
    except tpdf.InputError as error:
        assert name in str(error)
    else:
        assert np.isfinite(found.profiles.x).all()


PIPE = [(0, 44.5), (1.5, 42.25), (3, 35.5), (3.9, 20.25), (4.5, 0.5)]


def inlet(folder, header, line, more=""):
    text = "".join(line.format(mm=r, m=r / 1e3, rd=r / 8, U=U, share=U / 35.5) + "\n" for r, U in PIPE)
    (folder / "inlet.csv").write_text(f"{header}\n{text}{more}")
    return InletProfiles.of(tpdf.Case.load(JET, {"flow.profiles": folder / "inlet.csv"}), ())


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("r [mm],U,u'", "{mm},{U},2"),
        ("r/d,U,uu,vv,ww", "{rd},{U},6,4,2"),
        ("y,x-velocity,turb-kinetic-energy", "{m},{U},6"),
    ],
)
def test_an_inlet_replaces_the_pipe_flow_as_far_as_it_reaches(tmp_path, header, line):
    found, r = inlet(tmp_path, header, line), np.array([0, 0.75e-3, 6e-3])
    np.testing.assert_allclose(found.at("U", r, np.full(3, 9.0)), [44.5, 43.375, 9])
    np.testing.assert_allclose(found.at("k", r, np.full(3, 9.0)), [6, 6, 9])
    assert not found.warnings


def test_an_inlet_names_the_stations_and_the_columns_that_it_leaves_out(tmp_path):
    found = inlet(tmp_path, "x/d,r [mm],U,Trms", "0,{mm},{U},300", "5,0,30,300\n5,3,20,300\n")
    assert found.points["U"][1].tolist() == [U for _, U in PIPE]
    assert "line 7 and 1 more: left out" in found.warnings[0] and "Trms left out" in found.warnings[1]


@pytest.mark.parametrize(
    ("header", "line", "message"),
    [
        ("r,k", "{m},1", "Give r or r/d, and U"),
        ("r,U", "{mm},{U}", "give the unit"),
        ("r,U", "{rd},{U}", "contradicts jet.diameter"),
        ("r/d,U", "{rd},{share}", "bulk velocity of 0.9"),
        ("r/d,U", "1{rd},4", "misses the axis"),
        ("r/d,U", "{rd},-{U}", "negative"),
    ],
)
def test_an_inlet_that_contradicts_the_jet_is_refused(tmp_path, header, line, message):
    with pytest.raises(tpdf.InputError, match=f"flow.profiles: .*{message}"):
        inlet(tmp_path, header, line)
