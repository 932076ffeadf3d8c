#!/usr/bin/env python3
"""Checks that each folder of core includes only the folders that core/CMakeLists.txt lets it use, and that every
header which the table of released headers leads to is there."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def allowed_folders() -> dict[str, set[str]]:
    allowed = {"base": {"base"}}
    for name, rest in re.findall(r"^burin_module\((\w+)([^)]*)\)", (ROOT / "core/CMakeLists.txt").read_text(), re.M):
        uses = rest.split("LIBRARIES")[0].split()[1:]
        allowed[name] = {name, "base"}.union(*(allowed[used] for used in uses))
    return allowed


def upward_includes() -> list[str]:
    return [f"{path.relative_to(ROOT)} includes core/{used}"
            for folder, allowed in allowed_folders().items()
            for path in sorted((ROOT / "core" / folder).rglob("*.*"))
            for used in re.findall(r'^#include "core/(\w+)/', path.read_text(), re.M) if used not in allowed]


def broken_forwards() -> list[str]:
    rows = [line.split() for line in (ROOT / "core/compat/headers.txt").read_text().splitlines() if line[:1].isalpha()]
    released = {row[0] for row in rows}
    return [f"{row[0]} forwards to {header}, which is not there"
            for row in rows for header in row[1:] if header not in released and not (ROOT / header).exists()]


if __name__ == "__main__":
    faults = upward_includes() + broken_forwards()
    print("\n".join(faults) or "Every folder keeps to its layer")
    sys.exit(1 if faults else 0)
