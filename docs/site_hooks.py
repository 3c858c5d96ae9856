"""What MkDocs must do to pages that are written to be read in the repository."""

import posixpath
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import tpdf

ROOT = Path(__file__).parents[1]
_FROM_ROOT = {"README.md": "install.md", "CONTRIBUTING.md": "contributing.md"}
_MATH = re.compile(r"^```math\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
_LINK = re.compile(r"\[((?:[^][]|\[[^]]*\])*)\]\(([^)#:\s]+)(#[^)]*)?\)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for name, page in _FROM_ROOT.items():
        text = (ROOT / name).read_text(encoding="utf-8").replace("# tpdf\n", "# Installing tpdf\n", 1)
        files.append(File.generated(config, page, content=text))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    here = page.file.src_uri
    if here.endswith(".ipynb"):
        return markdown
    if here == "api.md":
        markdown = markdown.partition("<!-- The site")[0] + "\n\n".join(
            f"::: tpdf.{it}" for it in tpdf.__all__
        )
    folder = ROOT if here in _FROM_ROOT.values() else ROOT / "docs" / posixpath.dirname(here)

    def link(match: re.Match[str]) -> str:
        """The site does not hold the source, so a link to that becomes its text."""
        if not (target := (folder / match[2]).resolve()).exists():
            return match[0]  # for MkDocs to report
        name = target.relative_to(ROOT).as_posix()
        if not (name in _FROM_ROOT or (name.startswith("docs/") and not name.endswith(".py"))):
            return match[1]
        path = posixpath.relpath(
            _FROM_ROOT.get(name, name.removeprefix("docs/")), posixpath.dirname(here) or "."
        )
        return f"[{match[1]}]({path}{match[3] or ''})"

    return _MATH.sub(_typeset, _LINK.sub(link, markdown))


def _typeset(match: re.Match[str]) -> str:
    """As MathML, which browsers show without a script or a network."""
    style = "overflow-x: auto; font-size: 1.1em; padding: 0.3em"
    return f'<div style="{style}">{convert(match[1], display="block")}</div>'
