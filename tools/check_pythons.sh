#!/usr/bin/env bash
# Builds and tests with each of the given interpreters, outside the checkout's own environments.
#
#     tools/check_pythons.sh python3.12 python3.13 python3.14
#     CXX=clang++ tools/check_pythons.sh python3
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || { echo "usage: $0 PYTHON..." >&2; exit 2; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for python in "$@"; do
  echo "== $("$python" --version), with $("${CXX:-c++}" --version | head -1)"
  "$python" -m venv --clear "$scratch/venv"
  "$scratch/venv/bin/pip" install --quiet -r requirements-test.txt
  PATH="$scratch/venv/bin:$PATH" pip install --quiet --no-build-isolation .
  # shellcheck disable=SC2086 # the arguments are several words
  "$scratch/venv/bin/pytest" --quiet ${PYTEST_ARGS:--n 2}
done
