#!/usr/bin/env bash
# Installs the Python package, tests it against the installed command, and runs briefly what is built on it.
set -euxo pipefail
root=$PWD
work="$CI_SCRATCH/python"
PATH="$CI_SCRATCH/conda/bin:$PATH"
export PYTHONDONTWRITEBYTECODE=1

# From a copy, since building leaves files beside the source.
cp -r Dynopt.Shell/python "$work"
cd "$work"
pip install --no-index --no-build-isolation .
rm -r dynopt
[ "$(python -c 'import importlib.metadata as m; print(m.version("dynopt"))')" = "$(dynopt --version | cut -d+ -f1)" ]
pytest -q

python "$root/docs/examples/reactor.py" --ticks 100 --runs 2
# A made-up hour of passing clouds. The measured day is not part of the repository.
awk 'BEGIN { print "irradiance_w_m2,air_c"; for (t = 0; t < 60; t++) print int(600 + 300 * sin(t / 3)) ",5" }' >day.csv
python "$root/docs/examples/pv_module.py" day.csv --runs 2
python "$root/reports/plants.py" far --runs 2
python "$root/reports/plants.py" late --runs 2
