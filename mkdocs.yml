# `python -m mkdocs build` writes the manual into site/, as pages that need no server or network.
site_name: xl-uncert
use_directory_urls: false
exclude_docs: /theme/
theme:
  name: null
  custom_dir: docs/theme
  search_index_only: true
hooks: [docs/theme/changelog.py, docs/theme/search_index.py]
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
nav:
  - index.md
  - Start:
      - Installing: install.md
      - Self-test: selftest.md
      - Tutorial: tutorial.md
      - The buttons: buttons.md
      - Which function do I need?: which-function.md
      - LibreOffice: libreoffice.md
  - Forms:
      - Gallery: gallery.md
      - Using a form: templates.md
      - Certificates and control: quality-forms.md
      - Data files: data-files.md
  - Uncertainty budgets:
      - Adding a budget: budget-guide.md
      - The budget sheet: budget-sheet.md
      - The table of inputs: budget-tables.md
      - Units: units.md
      - Models in cells: tracing.md
  - Reference:
      - Functions: functions.md
      - How cells are read: cells.md
      - Recalculating files: batch.md
      - Size limits: limits.md
      - What has changed: changelog.md
  - Methods and evidence:
      - Calibration and validation: methods.md
      - GUM and Monte Carlo: uncertainty.md
      - Decisions and control: quality.md
      - Worked examples: examples.md
      - Accuracy: accuracy.md
      - Performance: performance.md
  - For programmers:
      - Python: python.md
      - Architecture: architecture.md
