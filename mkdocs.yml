site_name: flowrobust
site_description: Test NP-hardness reductions, and solve robust flow problems exactly.
use_directory_urls: false
strict: true
theme:
  name: readthedocs
  # It would fetch a script from another site.
  highlightjs: false
extra_css:
  - site.css
hooks:
  - docs/site_pages.py
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            # Several parameters share one description, and the signature has their types.
            docstring_options: {warn_missing_types: false}
            docstring_section_style: list
            filters: public
            members_order: alphabetical
            show_if_no_docstring: true
            show_root_heading: true
            show_source: false
            separate_signature: true
            show_signature_annotations: true
nav:
  - Start: index.md
  - Tutorials:
      - tutorial.md
      - gadget-tutorial.md
      - adversary-tutorial.md
  - How-to guides:
      - stating-problems.md
      - writing-rules.md
      - figures.md
      - teaching.md
      - playground.md
      - robust-flows.md
      - robust-problems.md
  - Reference:
      - language.md
      - gadgets.md
      - lean.md
      - commands.md
      - formats.md
      - catalogue.md
      - Gallery: gallery/index.md
      - glossary.md
      - api.md
  - Internals:
      - internals.md
      - paper.md
      - dutch-data.md
      - performance.md
