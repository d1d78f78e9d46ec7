# The same linters as in CI, from the project's own environment.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and Deno
        entry: make lint
        language: system
        types_or: [python, javascript]
        pass_filenames: false
