# The manual as a site: `mkdocs serve` shows it, and `mkdocs build` writes it to site/.
site_name: tpdf
site_description: A transported-PDF solver for turbulent flames in zero and one dimensions
strict: true
use_directory_urls: false
exclude_docs: "*.py"
hooks: [docs/site_hooks.py]
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # Anchors as in the repository's own view, so that one link serves both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocs-jupyter: {include: ["*.ipynb"], include_source: true, cache: false}
  - mkdocstrings:
      handlers:
        python:
          options: {docstring_style: numpy, docstring_section_style: list, show_root_heading: true, show_source: false, show_bases: false, filters: ["!^_", "!^model_"]}

nav:
  - README.md
  - Start: [install.md, tutorial.md, burner.ipynb, glossary.md]
  - Run a flame: [round-jet.md, jet.md, reactors.md, premixed.md, running.md, studies.md]
  - Your own data or model: [measurements.md, mechanisms.md, tables.md, python.md]
  - The method: [models.md, mixing.md, chemistry.md, dns.md]
  - The evidence:
      - evidence.md
      - performance.md
      - reproduce.md
      - Scorecards: [papers/krisman.md, papers/ren-pope.md, papers/tang.md, papers/richardson.md, papers/smith.md]
  - Reference: [cases.md, keys.md, results.md, api.md, releases.md, architecture.md, contributing.md]
