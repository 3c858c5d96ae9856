"""Case files as people save them, and the limits on what one may hold."""

import pytest

import tpdf
from tpdf._input.yaml_file import MAX_BYTES, line_of, parse_value, read_yaml

CLEAN = """\
kind: reactor
mechanism: hydrogen
pressure: 101325
reactor:
  residence_time: 0.002
  mixing_time: 0.00096
  streams:
    air: {share: 0.7, T: 300, X: {O2: 0.21, NO: 0.79}}
    fuel: {share: 0.3, T: 300, X: {H2: 1}}
mixing:
  model: iem
"""
UNITS = CLEAN.replace("101325", "1 atm").replace("0.00096", "960 µs").replace("300", "26.85 °C")

FORMS = {
    "units": UNITS,
    "units without a space": CLEAN.replace("0.002", "2ms"),
    "byte-order mark": UNITS.encode("utf-8-sig"),
    "UTF-16": UNITS.encode("utf-16"),
    "UTF-16 without a mark": UNITS.encode("utf-16-le"),
    "Windows code page": UNITS.encode("cp1252"),
    "comment in another code page": ("# 反応器の表\n" + CLEAN).encode("cp932"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace("  ", "\t").replace("kind: ", "kind:\t"),
    "no-break spaces": CLEAN.replace(" ", "\u00a0"),
    "curly quotes": CLEAN.replace("iem", "“iem”"),
    "decimal comma": CLEAN.replace("0.00096", "0,96 ms"),
    "exponent without a point": CLEAN.replace("0.002", "2e-3"),
    "Fortran": CLEAN.replace("0.002", "2.0D-03"),
    "comments and empty lines": "# title\n\n" + CLEAN.replace("\n", "  # note\n\n"),
    "letter case": CLEAN.replace("reactor", "Reactor").replace("model: iem", "MODEL: IEM"),
    "YAML 1.1 header": "%YAML 1.1\n---\n" + CLEAN + "...\n",
    "code fence": f"```yaml\n{CLEAN}```\n",
    "anchors": CLEAN.replace("air: {", "air: &air {").replace("0.3, T: 300", "0.3, <<: *air"),
}


def load(folder, content):
    path = folder / "case.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return tpdf.Case.load(path)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_case(tmp_path, form):
    case = load(tmp_path, FORMS[form])
    assert case.model_dump() == load(tmp_path, CLEAN).model_dump()
    assert case.reactor.mixing_time == 0.96e-3 and "NO" in case.reactor.streams["air"].X


ALIASES = "a0: &a0 [1, 1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
CHAIN = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(30))
REFUSALS = {
    "is empty": "# nothing\n",
    "holds no keys": "kind:reactor",
    "not a text file": b"PK\3\4\0\0\1\2\0abc",
    "limit is 256 KiB": CLEAN + "#" * MAX_BYTES,
    "limit is 20000 values": ALIASES,
    "line 1: nested too deeply": "a: " + "[" * 5000 + "]" * 5000,
    "line 20: nested too deeply": CHAIN,
    "contains itself": "a: &a [*a]",
    "line 12: duplicate key 'pressure', first given on line 3": CLEAN + "pressure: 1\n",
    "second document": CLEAN + "---\nseed: 1\n",
    "a key must be a name": "[a, b]: 1",
    "line 8: not valid YAML": CLEAN.replace("0.79}}", "0.79}"),
    "tabs and spaces are mixed": "a:\n    b:\n\tc: 1\n",
    "line 3: pressure: '101,325' is ambiguous": CLEAN.replace("101325", "101,325"),
    "line 5.*measures a length, but a time is needed": CLEAN.replace("0.002", "2 mm"),
    "'fortnights' is not known": CLEAN.replace("0.002", "2 fortnights"),
    "'mpa' is ambiguous": CLEAN.replace("101325", "1 mpa"),
    "'true' is not a number": CLEAN.replace("101325", "true"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_name_the_file_and_the_cause(tmp_path, message):
    with pytest.raises(tpdf.InputError, match=f"case.yaml.*{message}"):
        load(tmp_path, REFUSALS[message])


def test_a_tag_is_refused_and_not_run(tmp_path):
    made = tmp_path / "made"
    with pytest.raises(tpdf.InputError, match="line 12: the tag .* is not allowed"):
        load(tmp_path, CLEAN + f"seed: !!python/object/apply:os.mkdir ['{made}']\n")
    assert not made.exists()


def test_paths_are_relative_to_the_file_and_named_code_is_not_run_by_loading(tmp_path):
    (tmp_path / "rates.py").write_text("raise SystemExit")
    case = load(tmp_path, CLEAN + "chemistry: {source: 'rates.py:rates'}\n")
    assert case.chemistry.source == f"{tmp_path / 'rates.py'}:rates"


def test_values_are_plain_data(tmp_path):
    (tmp_path / "a.yaml").write_text("day: 2020-01-02\n1: no\nlist:\n  - 1d3\n  - '1d3'\n")
    assert read_yaml(tmp_path / "a.yaml") == {"day": "2020-01-02", "1": "no", "list": [1000.0, "1d3"]}
    assert line_of(tmp_path / "a.yaml", ("LIST", 1)) == 5
    assert parse_value("{NO: 2e-3}") == {"NO": 0.002}
