# `python -m mkdocs build` writes the manual into site/, as pages that need no server or network.
site_name: xl-uncert
use_directory_urls: false
exclude_docs: /theme/
theme:
  name: null
  custom_dir: docs/theme
  search_index_only: true
hooks: [docs/theme/search_index.py]
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
nav:
  - index.md
  - Start:
      - install.md
      - which-function.md
      - libreoffice.md
      - selftest.md
  - Guides:
      - budget-guide.md
      - templates.md
      - batch.md
      - examples.md
      - python.md
  - Reference:
      - functions.md
      - cells.md
      - methods.md
      - uncertainty.md
      - quality.md
  - Evidence:
      - accuracy.md
      - performance.md
      - architecture.md
