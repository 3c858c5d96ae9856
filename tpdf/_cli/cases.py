"""`tpdf cases` and `tpdf init`."""

from pathlib import Path
from typing import Annotated

import typer

from tpdf._base.files import check_output, replacing, written
from tpdf._cli.options import Overwrite
from tpdf._errors import InputError, suggest
from tpdf._input.bundled import bundled_cases


def cases() -> None:
    """List the bundled cases."""
    from tpdf._input.yaml_file import read_yaml

    for name, path in bundled_cases().items():
        print(f"{name:26}{read_yaml(path)['description']}")


def init(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A bundled case.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="By default NAME.yaml.")] = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a commented copy of a bundled case, to edit."""
    bundled = bundled_cases()
    if name.lower() not in bundled:
        raise InputError(f"There is no bundled case '{name}'. {suggest(name, bundled)}")
    output = output or Path(f"{name.lower()}.yaml")
    check_output(output, overwrite)
    with replacing(output) as draft:
        draft.write_bytes(bundled[name.lower()].read_bytes())
    print(f"Wrote {written(output)}. Edit it, then: tpdf run {written(output)}")
