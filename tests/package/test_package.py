"""Makes the .deb, unpacks it elsewhere and uses it from there. Needs a display, and the build folder in BURIN_BUILD."""

import gzip
import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "cases"


def output_of(*words: object) -> str:
    return subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, text=True, check=True, timeout=300).stdout


def windows_named(pattern: str) -> list[str]:
    search = ["xdotool", "search", "--onlyvisible", "--name", pattern]
    return subprocess.run(search, capture_output=True, text=True).stdout.split()


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="burin 꾸러미 ")
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        # Finding the libraries' packages and packing tightly take most of the time, and change no file.
        quick = ["-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF", "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=gzip"]
        output_of("cpack", "--config", Path(os.environ["BURIN_BUILD"], "CPackConfig.cmake"), *quick, "-B", cls.folder)
        output_of("dpkg-deb", "--extract", *cls.folder.glob("burin_*.deb"), cls.folder / "root")
        cls.usr = cls.folder / "root/usr"
        for variable in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"):
            os.environ[variable] = str(cls.folder)
        os.chdir(cls.folder)

    def test_it_holds_what_a_desktop_and_a_reader_need(self) -> None:
        share = self.usr / "share"
        output_of("desktop-file-validate", share / "applications/burin.desktop")
        for name in ("icons/hicolor/scalable/apps/burin.svg", "mime/packages/burin.xml", "man/man1/burin.1.gz",
                     "doc/burin/docs/window.md", "burin/posts/grbl.post"):
            self.assertTrue((share / name).is_file(), name)
        manual = gzip.decompress((share / "man/man1/burin-cli.1.gz").read_bytes()).decode()
        self.assertRegex(manual, r"(?s)\.SS \\&finish .*\\-\\-scallop")

    def test_the_shell_exports_an_example_and_reads_step(self) -> None:
        cli = self.usr / "bin/burin-cli"
        report = output_of(cli, "run", self.usr / "share/burin/examples/plate.burin", "-o", "shell.ngc", "--json")
        self.assertTrue(json.loads(report)["safe"])
        step = shutil.copy(CASES / "cad/assembly.step", self.folder)
        self.assertEqual(len(json.loads(output_of(cli, "info", step, "--tolerance", 0.5, "--json"))["bodies"]), 4)

    def test_the_shell_plans_and_posts_an_example(self) -> None:
        cli = self.usr / "bin/burin-cli"
        output_of(cli, "plan", self.usr / "share/burin/examples/mould.ply", "--scallop", 0.1, "-o", "planned.burin")
        report = output_of(cli, "run", "planned.burin", "--post", "haas", "-o", "planned.nc", "--json")
        self.assertTrue(json.loads(report)["safe"])
        self.assertRegex(Path("planned.nc").read_text(), r"(?s)T1 M0?6.*G0?1 .*M30")

    def test_the_window_exports_an_example_where_a_comma_is_the_decimal_mark(self) -> None:
        job = self.usr / "share/burin/examples/plate.burin"
        program = job.with_name("window.ngc")
        output_of("localedef", "--inputfile=de_DE", "--charmap=UTF-8", self.folder / "de_DE.UTF-8")
        german = os.environ | {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8", "QT_QPA_PLATFORM": "xcb"}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=german), b",\n")
        window = subprocess.Popen([self.usr / "bin/burin", job], env=german)
        self.addCleanup(window.wait)
        self.addCleanup(window.kill)
        deadline = time.monotonic() + 120
        while not (dialogs := windows_named("^Post-process")):  # It opens once the program is proven.
            self.assertLess(time.monotonic(), deadline)
            self.assertIsNone(window.poll())
            for main in windows_named("^plate.*Burin"):
                output_of("xdotool", "windowfocus", main, "key", "ctrl+e")
            time.sleep(0.5)
        output_of("xdotool", "windowfocus", "--sync", dialogs[0], "sleep", 0.5, "key", "ctrl+a", "type", program.name)
        output_of("xdotool", "key", "Return")
        while not program.exists():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)
        output_of(self.usr / "bin/burin-cli", "run", job, "-o", "same.ngc")
        self.assertEqual(program.read_text(), Path("same.ngc").read_text())


if __name__ == "__main__":
    unittest.main()
