#!/usr/bin/env bash
# Checks all code with clang-format and clang-tidy. With a PATTERN, clang-tidy takes only the targets that match it.
# Each target is one batch, so the libraries' headers are read once: names must be unique within a target.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
find app core render ui tests \( -name '*.cpp' -o -name '*.h' \) -print0 | xargs -0 clang-format-19 --dry-run --Werror
cmake --preset lint >/dev/null
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | grep -v _autogen/ | grep -E "${1:-.}" |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-19 -p build/lint --quiet --config-file=.clang-tidy --extra-arg=-w
echo "clang-format and clang-tidy found nothing"
