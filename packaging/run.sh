#!/usr/bin/env bash
# Installs what is missing, builds Burin and opens the window, with FILE if one is given.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
"$root/packaging/install-packages.sh"
(cd "$root" && cmake --preset release && cmake --build --preset release --target burin burin-cli)
exec "$root/build/release/bin/burin" "$@"
