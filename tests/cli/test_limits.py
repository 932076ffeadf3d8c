"""Gives the real burin-cli, whose path is in BURIN_CLI, what is past its limits, with little memory and time to spend."""

import json
import os
import resource
import signal
import struct
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent
STEPS = TESTS / "cases/open_steps.stl"
WAVE = TESTS.parent / "resources/examples/wave.ply"
MEMORY, CPU_SECONDS = 1 << 30, 20


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def dxf(blocks: str, entities: str) -> str:
    return "\n".join(f"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".split())


class Limits(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="burin 한계 ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.out = self.folder / "out.nc"

    def file(self, name: str, content: str | bytes) -> Path:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def refused(self, cause: str, *words: object) -> None:
        with self.subTest(words=words):
            done = subprocess.run([os.environ["BURIN_CLI"], *map(str, words), "--threads", "2"], capture_output=True,
                                  text=True, preexec_fn=cap, env=os.environ | {"XDG_DATA_HOME": str(self.folder)})
            self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
            self.assertRegex(done.stderr, cause)
            self.assertFalse(self.out.exists())

    def test_counts_that_the_file_cannot_hold(self) -> None:
        self.refused("announces 4000000000", "info", self.file("a.stl", bytes(80) + struct.pack("<I50x", 4_000_000_000)))
        self.refused("cannot hold", "info", self.file("a.off", "OFF\n90000000 90000000 0\n0 0 0\n"))
        ply = (TESTS / "fuzz/seeds/a.ply").read_text()
        self.refused("cannot hold", "info", self.file("a.ply", ply.replace("vertex 4", "vertex 200000000")))
        self.refused("a.ply: line", "info", self.file("a.ply", ply.replace("\n5 0", "\n2000000000 0")))

    def test_an_output_that_is_an_input(self) -> None:
        text = (TESTS / "cases/small_square.json").read_text()
        drawing = self.file("square.json", text)
        pocket = ["pocket", drawing, "--tool", "flat:1", "--depth", 1]
        self.refused("the program would overwrite an input of Pocket", *pocket, "-o", drawing)
        self.refused("the job would overwrite an input of Pocket", *pocket, "-o", self.out, "--save-job", drawing)
        self.refused("the program would overwrite the job", *pocket, "-o", self.out, "--save-job", self.out)
        self.assertEqual(drawing.read_text(), text)

    def test_a_file_larger_than_memory(self) -> None:
        os.truncate(self.file("a.stl", ""), 1 << 42)
        self.refused("a.stl: .* more than this computer's memory", "info", self.folder / "a.stl")

    def test_an_archive_that_unpacks_to_too_much(self) -> None:
        with zipfile.ZipFile(self.folder / "a.3mf", "w", zipfile.ZIP_DEFLATED) as archive:
            for name in ("3D/3dmodel.model", "tools.json"):
                archive.writestr(name, b" " * 70_000_000)
        self.refused("a.3mf: .* unpacks to 70 MB", "info", self.folder / "a.3mf")
        self.refused("a.3mf: .* unpacks to 70 MB", "tools", "import", self.folder / "a.3mf")

    def test_deep_and_wide_json(self) -> None:
        wide = json.dumps({str(key): 0 for key in range(500_000)})
        for text, cause in (("[" * 5_000_000, "line 1: nested more than 16 deep"), (wide, "more than 1000 keys")):
            self.refused(cause, "run", self.file("a.burin", text), "-o", self.out)
            self.refused(cause, "offset", self.file("a.json", text), "--distance", 1)
            self.refused(cause, "info", self.file("a.compound", text))
            self.refused(cause, "tools", "import", self.file("a.tools", text))

    def test_drawings_that_multiply(self) -> None:
        circle = "0 BLOCK 2 B0 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK"
        doubling = " ".join(f"0 BLOCK 2 B{i + 1} 0 INSERT 2 B{i} 0 INSERT 2 B{i} 10 3 0 ENDBLK" for i in range(60))
        uses = "".join(f'<g id="g{i + 1}"><use href="#g{i}"/><use href="#g{i}"/></g>' for i in range(60))
        for name, text, cause in (
            ("a.dxf", dxf(f"{circle} {doubling}", "0 INSERT 2 B60"), "unfolds"),
            ("a.dxf", dxf(circle, "0 INSERT 2 B0 70 32000 71 32000 44 3 45 3"), "unfolds"),
            ("a.dxf", dxf(circle, "0 INSERT 2 B0 42 5 70 2600000"), "unfolds"),  # Before its ellipses run out of points.
            ("a.dxf", dxf("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A"), "itself|100 deep"),
            ("a.svg", f'<svg><defs><circle id="g0" r="1"/>{uses}</defs><use href="#g60"/></svg>', "unfolds"),
            ("a.svg", "<svg>" + "<g>" * 100_000 + "</g>" * 100_000 + "</svg>", "200 deep"),
        ):
            self.refused(cause, "offset", self.file(name, text), "--distance", 1)

    def test_numbers_that_are_none(self) -> None:
        verify = ["--tool", "ball:6"]
        for word in ("nan", "inf", "1e999"):
            self.refused("a.obj: line 1", "info", self.file("a.obj", f"v 0 0 {word}\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"))
            self.refused("a.dxf: line", "offset", self.file("a.dxf", dxf("", f"0 CIRCLE 40 {word}")), "--distance", 1)
            self.refused("a.json: ", "offset", self.file("a.json", f'{{"loops": [[[0, {word}]]]}}'), "--distance", 1)
            self.refused("a.nc: line 2", "verify", STEPS, self.file("a.nc", f"G0 X0 Y0 Z9\nG0 X{word}\n"), *verify)
            self.refused("a.cl: line 1", "verify", STEPS, self.file("a.cl", f"GOTO/0,0,{word}\n"), *verify)
            self.refused("--scale", "info", STEPS, "--scale", word)

    def test_files_that_are_cut_off(self) -> None:
        for command, name in (("info", "cases/cad/assembly.step"), ("info", "cases/cad/faces_inch.igs"),
                              ("info", "cases/well.stl"), ("offset", "fuzz/seeds/a.dxf"), ("offset", "fuzz/seeds/a.svg"),
                              ("offset", "cases/wedge.json")):
            whole = (TESTS / name).read_bytes()
            cut = self.file(Path(name).name, whole[: len(whole) * 2 // 3])
            self.refused(cut.name + ": ", command, cut, *(["--distance", 1] if command == "offset" else []))

    def test_jobs_that_ask_for_too_many_moves(self) -> None:
        finish = ["finish", WAVE, "--tool", "ball:6", "-o", self.out]
        self.refused("passes, and the limit is 100000", *finish, "--scale", 1000, "--stepover", 0.1)
        for strategy, step in (("parallel", 0.002), ("waterline", 0.001)):
            self.refused("million moves", *finish, "--strategy", strategy, "--stepover", step, "--tolerance", 0.001)

    def test_an_interrupt_ends_a_read_that_never_would(self) -> None:
        os.mkfifo(self.folder / "a.stl")
        self.out.write_text("old")
        words = [os.environ["BURIN_CLI"], "finish", self.folder / "a.stl", "--tool", "ball:6", "-o", self.out]
        with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as run, (self.folder / "a.stl").open("w"):
            run.send_signal(signal.SIGINT)
            self.assertEqual((run.communicate(timeout=60)[1], run.returncode), ("burin-cli: cancelled\n", 130))
        self.assertEqual(self.out.read_text(), "old")

    def test_a_job_saved_over_its_part(self) -> None:
        part = self.file("a.stl", STEPS.read_bytes())
        self.refused("would overwrite the part", "finish", part, "--tool", "ball:6", "--stepover", 3, "-o", self.out,
                     "--save-job", part)
        self.assertEqual(part.read_bytes(), STEPS.read_bytes())


if __name__ == "__main__":
    unittest.main()
