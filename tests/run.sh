#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test under a virtual display. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
packaging/install-packages.sh --tests
cmake --preset release
cmake --build --preset release --parallel "$(nproc)"
xvfb-run --auto-servernum --server-args="-screen 0 1600x1000x24" ctest --preset release --parallel "$(nproc)" "$@"
