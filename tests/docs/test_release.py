import re
import tomllib

from ruamel.yaml import YAML


def test_the_package_its_citation_and_its_release_notes_have_one_version(root):
    version = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert YAML(typ="safe").load(root / "CITATION.cff")["version"] == version
    assert re.search(r"(?m)^## (.*)", (root / "docs/releases.md").read_text(encoding="utf-8"))[1] == version
