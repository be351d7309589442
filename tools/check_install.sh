#!/usr/bin/env bash
# Installs the committed project from a manylinux wheel, which is built from its sdist, and from a
# git URL. Each goes into a fresh environment outside the checkout, and solves a model there.
set -euo pipefail
project="$(cd "$(dirname "$0")/.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$project/examples/farm.lp" .

# check NAME REQUIREMENT FOLDERS: the environment sees its own programs, and those in FOLDERS.
check() {
  python3 -m venv "$1"
  local inside=(env PATH="$scratch/$1/bin${3:+:$3}")
  "${inside[@]}" pip install --quiet "$2"
  "${inside[@]}" lp_solve farm.lp | grep "6315.62500000"
  "${inside[@]}" python -m lpsolve --fast -bfp dense farm.lp | grep "6315.62500000"
  "${inside[@]}" python -c "import lp_maker, lp_solve; print(lp_solve.lp_solve([2], [[1]], [3], [-1]))" | grep "^.6.0"
  test -f "$1/share/man/man1/lp_solve.1"
  echo "installed from the $1"
}

python3 -m venv tools
tools/bin/pip install --quiet build auditwheel patchelf
tools/bin/python -m build --sdist --outdir dist "$project" >sdist.log
# pip installs an sdist by building its wheel, so this one build tries both.
tools/bin/pip wheel --quiet --no-deps --wheel-dir dist dist/*.tar.gz
PATH="$scratch/tools/bin:$PATH" auditwheel repair --wheel-dir repaired dist/*.whl 2>repair.log
ls repaired
check wheel "$(echo repaired/*.whl)[dask,plot]" "" # with no compiler in reach
check repository "git+file://$project" "$PATH"
