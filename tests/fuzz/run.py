"""Fuzzes parsers for a stretch of processor time each, after `cmake --preset fuzz && cmake --build --preset fuzz`.

What each run learns stays in build/fuzz/corpus for the next. Inputs that break a parser go to build/fuzz/found.
"""

import argparse
import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
BUILD = ROOT / "build/fuzz"
PROGRAM = BUILD / "bin/fuzz_parsers"
SEED_FOLDERS = [ROOT / "tests/fuzz/seeds", ROOT / "tests/cases", ROOT / "resources", ROOT.parent / "shared/corpus"]
LONGEST = 8192
# A parser is seeded from the files that end in its name, and from these.
MORE_ENDINGS = {"nc": ["ngc", "cnc", "mpf", "klartext"], "cl": ["apt", "cls", "clsf", "ncl"], "tools": ["fctb", "fctl"]}


def seeds_for(parser: str) -> list[bytes]:
    endings = [parser, *MORE_ENDINGS.get(parser, [])]
    files = [path for folder in SEED_FOLDERS for path in folder.rglob("*") if path.suffix[1:].lower() in endings]
    seeds = [path.read_bytes() for path in files]
    if parser == "3mf":
        with tempfile.TemporaryFile() as packed:
            with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("3D/3dmodel.model", seeds_for("model")[0])
            packed.seek(0)
            seeds.append(packed.read())
    if parser == "dxf":
        seeds.append(b"AutoCAD Binary DXF\r\n\x1a\0\0SECTION\0\2ENTITIES\0\0CIRCLE\0"
                     + b"".join(struct.pack("<Bd", code, 3) for code in (10, 20, 40)) + b"\0ENDSEC\0\0EOF\0")
    return [seed[:LONGEST] for seed in seeds]


def processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def fuzz(parser: str, seconds: int) -> bool:
    corpus, found = BUILD / "corpus" / parser, BUILD / "found"
    for folder in (corpus, found):
        folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds_for(parser)):
        (corpus / f"seed{number}").write_bytes(seed)
    # An input that takes ten seconds is kept as a slow unit; only a hang, not a busy machine, reaches the timeout.
    flags = [f"-max_len={LONGEST}", "-timeout=900", "-rss_limit_mb=4096", f"-artifact_prefix={found}/{parser}-"]
    used = 0.0
    with tempfile.TemporaryDirectory() as folder, (found / f"{parser}.log").open("w") as out:
        done = subprocess.Popen([PROGRAM, corpus, *flags, "-print_final_stats=1"], cwd=folder, stdout=out, stderr=out,
                                env=os.environ | {"BURIN_FUZZ": parser})
        while done.poll() is None:
            if (used := processor_seconds(done.pid)) >= seconds:
                done.send_signal(signal.SIGUSR1)  # Ends the run after the input at hand.
            time.sleep(1)
    log = (found / f"{parser}.log").read_text(errors="replace")
    inputs = re.findall(r"number_of_executed_units: (\d+)", log) or ["0"]
    verdict = "nothing found" if done.returncode == 0 else f"FAILED: see {found}/{parser}.log"
    print(f"{parser:9} {used:5.0f} s {inputs[0]:>9} inputs  {verdict}", flush=True)
    return done.returncode == 0


def main() -> int:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("parsers", nargs="*", help="all when none is named")
    flags.add_argument("--seconds", type=int, default=600, help="for each parser")
    flags.add_argument("--workers", type=int, default=1, help="parsers at a time")
    given = flags.parse_args()
    parsers = given.parsers or subprocess.run([PROGRAM], capture_output=True, text=True, check=True).stdout.split()
    with ThreadPoolExecutor(given.workers) as pool:
        return 0 if all(list(pool.map(lambda parser: fuzz(parser, given.seconds), parsers))) else 1


if __name__ == "__main__":
    sys.exit(main())
