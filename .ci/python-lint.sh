#!/usr/bin/env bash
# ruff on all Python, and mypy on all but tests.
set -euxo pipefail
PATH="$CI_SCRATCH/conda/bin:$PATH"

ruff check --no-cache
ruff format --no-cache --check
mypy --cache-dir "$CI_SCRATCH/mypy"
cd Dynopt.Shell/python
mypy --cache-dir "$CI_SCRATCH/mypy-package"
