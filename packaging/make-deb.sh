#!/usr/bin/env bash
# Installs what is missing, builds Burin, and leaves its Debian package in build/release.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
packaging/install-packages.sh
cmake --preset release
cmake --build --preset release --target burin burin-cli manuals
cpack --config build/release/CPackConfig.cmake -B build/release
