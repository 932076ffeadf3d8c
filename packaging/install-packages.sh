#!/usr/bin/env bash
# Installs the missing packages of packages.txt; with --tests, those of its [tests] section too.
set -euo pipefail
list=$(dirname "$(readlink -f "$0")")/packages.txt

missing=()
while read -r package; do
  [[ $package == "[tests]" && ${1:-} != --tests ]] && break
  [[ $package =~ ^[a-z] ]] || continue
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done <"$list"
((${#missing[@]})) || exit 0

command -v apt-get >/dev/null || { echo "This is not Debian. Install the likes of: ${missing[*]}" >&2; exit 2; }
as_root=()
((EUID == 0)) || as_root=(sudo)
echo "Installing: ${missing[*]}" >&2
"${as_root[@]}" apt-get update
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
