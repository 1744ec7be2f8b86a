#!/usr/bin/env bash
# Usage: benchmarks/run.sh [--quick] [--dev] [--suite FOLDER] [NAME...]      See docs/speed.md.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
venv=$here/.venv

if ! cmp -s "$here/requirements.txt" "$venv/requirements.txt"; then
    "${PYTHON:-python3}" -m venv "$venv"
    "$venv/bin/pip" install --quiet --no-warn-conflicts --requirement "$here/requirements.txt"
    # probinet would bring all of Jupyter; what it imports is in requirements.txt.
    "$venv/bin/pip" install --quiet --no-deps probinet==1.1 ||
        echo "probinet needs Python 3.12 or older, so MTCOV will be left out." >&2
    cp "$here/requirements.txt" "$venv/"
fi

# Every Python method gets one thread, like the fits that it is compared with.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1
exec "$venv/bin/python" "$here/main.py" "$@"
