#!/usr/bin/env bash
# Installs the committed project from an sdist, a wheel and a git URL, each into a fresh
# environment outside the checkout, and solves a model there.
set -euo pipefail
project="$(cd "$(dirname "$0")/.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$project/examples/farm.lp" .

check() {
  python3 -m venv "$1"
  "$1/bin/pip" install --quiet "$2"
  "$1/bin/lp_solve" farm.lp | grep "6315.62500000"
  "$1/bin/python" -m lpsolve --fast -bfp dense farm.lp | grep "6315.62500000"
  "$1/bin/python" -c "import lp_maker, lp_solve; print(lp_solve.lp_solve([2], [[1]], [3], [-1]))" | grep "^.6.0"
  echo "installed from the $1"
}

python3 -m venv tools
tools/bin/pip install --quiet build
tools/bin/python -m build --sdist --outdir dist "$project" >sdist.log
# pip installs an sdist by building its wheel, so this one build tries both.
tools/bin/pip wheel --quiet --no-deps --wheel-dir dist dist/*.tar.gz
check wheel "$(echo dist/*.whl)[dask,plot]"
check repository "git+file://$project"
