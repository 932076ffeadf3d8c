"""Writes the man pages, with the commands and flags that burin-cli itself lists: make_manuals.py BURIN_CLI FOLDER"""

import gzip
import re
import subprocess
import sys
from pathlib import Path

COMMON_FLAGS = ("-h,--help", "--json", "--threads")


def output_of(*words: str) -> str:
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=True).stdout


def entries_of(listing: str) -> list[tuple[str, str]]:
    """The names of a help text with what it says of each, which follows a long name on the next line."""
    return re.findall(r"^  (\S+)(?: REQUIRED)?\s+(\S.*)$", listing, re.MULTILINE)


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + "".join(c if c.isascii() else rf"\[u{ord(c):04X}]" for c in escaped)


def commands_of(cli: str) -> str:
    lines: list[str] = []
    for command, summary in entries_of(output_of(cli, "--help").split("Subcommands:")[1]):
        listing = output_of(cli, command, "--help")
        usage = listing.split("Usage: burin-cli ")[1].splitlines()[0]
        lines += [f".SS {roff(usage)}", roff(summary)]
        for name, meaning in entries_of(listing):
            if name not in COMMON_FLAGS:
                lines += [".TP", f".B {roff(name.replace(',', ', '))}", roff(meaning)]
    return "\n".join(lines)


def main(cli: str, folder: str) -> None:
    version, commands = output_of(cli, "--version").strip(), commands_of(cli)
    for template in Path(__file__).parent.glob("*.1.in"):
        page = template.read_text(encoding="utf-8").replace("@VERSION@", version).replace("@COMMANDS@", commands)
        Path(folder, template.stem + ".gz").write_bytes(gzip.compress(page.encode(), mtime=0))


if __name__ == "__main__":
    main(*sys.argv[1:])
