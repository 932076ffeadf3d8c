"""Runs the real burin-cli, whose path is in BURIN_CLI, as an outside script would."""

import json
import os
import subprocess
import tempfile
import unittest
import unittest.mock
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "cases"
STEPS = CASES / "open_steps.stl"


class CommandLine(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="burin 시험 ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.out = self.folder / "out.nc"
        os.environ["XDG_DATA_HOME"] = str(self.folder)

    def run_cli(self, *words):
        return subprocess.run([os.environ["BURIN_CLI"], *map(str, words)], capture_output=True, text=True)

    def report(self, *words):
        done = self.run_cli(*words, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_info_and_convert_follow_the_set_up_flags(self):
        info = self.report("info", STEPS)
        self.report("convert", STEPS, "--up", "-z", "--scale", "2", "-o", self.folder / "turned.stl")
        turned = self.report("info", self.folder / "turned.stl")
        self.assertEqual(turned["triangles"], info["triangles"])
        self.assertAlmostEqual(turned["bounds"]["max"][2], -2 * info["bounds"]["min"][2], places=4)

    def test_a_step_part_has_one_mesh_in_every_command(self):
        flags = [CASES / "cad/assembly.step", "--bodies", "Ring,3", "--tolerance", 0.2]
        info = self.report("info", *flags)
        self.assertEqual([body["chosen"] for body in info["bodies"]], [False, True, True, False])
        self.assertTrue(0.01 < info["deviation_mm"] <= 0.05)
        mesh = self.folder / "part.stl"
        self.assertEqual(self.report("convert", *flags, "-o", mesh)["triangles"], info["triangles"])
        finished = self.report("finish", *flags, "--tool", "ball:6", "--scallop", 0.2, "-o", self.out)
        on_step = self.report("verify", flags[0], self.out, *flags[1:], "--tool", "ball:6")
        on_mesh = self.report("verify", mesh, self.out, "--tool", "ball:6", "--tolerance", 0.2)
        self.assertGreater(finished["gouge_mm"], 0)
        self.assertAlmostEqual(on_mesh["gouge_mm"], on_step["gouge_mm"], places=3)

    def test_library_tools_are_imported_used_and_removed(self):
        shipped = len(self.report("tools")["tools"])
        source = self.folder / "shop.json"
        ball = {"type": "ball end mill", "unit": "millimeters", "description": "Shop ball", "geometry": {"DC": 5}}
        ball |= {"post-process": {"number": 12}, "start-values": {"*": {"v_f": 777}}}
        source.write_text(json.dumps({"data": [ball, ball | {"type": "dovetail mill"}]}))
        found = self.report("tools", "import", source)
        self.assertEqual([len(found[key]) for key in ("imported", "already_there", "left_out")], [1, 0, 1])
        self.assertEqual(self.report("tools", "import", source)["already_there"], ["Shop ball"])
        self.report("finish", STEPS, "--tool", "@shop,stickout=60", "--scallop", 0.2, "-o", self.out)
        self.assertRegex(self.out.read_text(), r"(?s)T12 .*F777")
        self.assertIn("fits 4 tools", self.run_cli("tools", "remove", "ball").stderr)
        self.report("tools", "add", "shop BALL", "--tool", "ball:4")
        self.assertEqual(self.report("tools", "remove", "shop")["removed"]["tool"], "ball:4")
        self.assertEqual(len(self.report("tools", "list")["tools"]), shipped)

        library = Path(self.report("tools")["file"])
        library.write_text("{ broken")
        self.assertEqual(self.run_cli("tools", "import", source).returncode, 2)
        self.assertEqual(library.read_text(), "{ broken")

    def test_drop_gives_cell_centres_x_fastest(self):
        part = self.folder / "slope.obj"
        part.write_text("v 0 0 0\nv 40 0 30\nv 40 20 30\nv 0 20 0\nf 1 2 3 4\n")
        heights = self.report("drop", part, "--tool", "ball:4", "--grid", 2)["heights"]
        for height, expected in zip(heights, [8, 23, 8, 23], strict=True):
            self.assertAlmostEqual(height, expected, places=9)

    def test_verify_tells_a_gouge_and_repair_mends_it(self):
        inputs = [STEPS, CASES / "gouge_convex.nc", "--tool", "ball:6"]
        done = self.run_cli("verify", *inputs, "--json")
        found = json.loads(done.stdout)
        self.assertEqual((done.returncode, found["safe"], found["rapids_in_stock"]), (1, False, 0))
        self.assertEqual([(gouge["kind"], gouge["line"]) for gouge in found["gouges"]], [("convex", 8)])
        self.assertAlmostEqual(found["gouge_mm"], 0.879, places=3)
        self.assertEqual(self.report("repair", *inputs, "-o", self.out)["repaired"], 1)
        self.assertTrue(self.report("verify", STEPS, self.out, "--tool", "ball:6")["safe"])
        clamped = self.run_cli("verify", STEPS, self.out, "--tool", "ball:6", "--fixture", "10,10,-14,15,20,0")
        self.assertIn("fixture", clamped.stdout)

    def test_a_program_that_is_not_read_or_not_mended_is_not_written(self):
        program = self.folder / "in.nc"
        for line, status, cause in [("G1 A30 F9", 2, "line 3: it turns a rotary"), ("G81 Z-15 R1 F9", 1, "repaired")]:
            program.write_text(f"G0 Z5\nG0 X5 Y15\n{line}\n")
            done = self.run_cli("repair", STEPS, program, "--tool", "ball:6", "-o", self.out)
            self.assertEqual(done.returncode, status)
            self.assertIn(cause, done.stderr)
            self.assertFalse(self.out.exists())

    def test_a_saved_job_gives_the_same_program_on_one_thread(self):
        job = self.folder / "job.burin"
        made = self.report("finish", STEPS, "--tool", "3=ball:3.175", "--scallop", 0.05, "-o", self.out,
                           "--save-job", job)
        self.assertLessEqual(made["gouge_mm"], 0.01)
        self.assertGreater(made["minutes"], 1)
        again = self.report("run", job, "-o", self.folder / "again.nc", "--threads", 1)
        for report in [made, again]:
            del report["programs"], report["clampings"][0]["program"]
        self.assertEqual(again, made)
        self.assertEqual((self.folder / "again.nc").read_bytes(), self.out.read_bytes())
        self.assertIn("T3 ball:3.175", self.out.read_text())

    def test_the_linuxcnc_interpreter_makes_every_move_of_both_posts(self):
        (self.folder / "tool.tbl").write_text("T1 P1 Z0 D0\n")
        for post, unit in [("linuxcnc", "mm"), ("linuxcnc", "inch"), ("grbl", "mm"), ("grbl", "inch")]:
            made = self.report("rough", STEPS, "--tool", "flat:6", "--stock", "-3,-3,-20,63,43,1", "--post", post,
                               "--nc-units", unit, "-o", self.out)
            calls = subprocess.run(["rs274", "-t", "tool.tbl", "-g", "out.nc"], cwd=self.folder, check=True, text=True,
                                   capture_output=True, stdin=subprocess.DEVNULL,
                                   env={**os.environ, "HOME": str(self.folder)}).stdout
            moves = sum(calls.count(name) for name in ["STRAIGHT_TRAVERSE", "STRAIGHT_FEED", "ARC_FEED"])
            self.assertEqual(moves, made["moves"])

    def test_the_linuxcnc_interpreter_makes_the_same_cuts_of_fanuc_and_haas(self):
        (self.folder / "tool.tbl").write_text("T1 P1 Z0 D0\nT2 P2 Z0 D0\n")

        def cuts(post: str, unit: str) -> list[str]:
            self.report("rough", STEPS, "--tool", "flat:10", "--tool", "flat:4", "--stock", "-3,-3,-20,63,43,1",
                        "--coolant", "flood", "--tolerance", 0.03, "--post", post, "--nc-units", unit, "-o", self.out)
            lines = self.out.read_text().splitlines(keepends=True)
            self.out.write_text("".join(line for line in lines if not line.startswith("G187")))
            calls = subprocess.run(["rs274", "-t", "tool.tbl", "-g", "out.nc"], cwd=self.folder, check=True, text=True,
                                   capture_output=True, stdin=subprocess.DEVNULL,
                                   env={**os.environ, "HOME": str(self.folder)}).stdout.splitlines()
            kept = ("_FEED(", "CHANGE_TOOL", "SPINDLE_SPEED", "FLOOD_ON")
            return [call.split(maxsplit=2)[2] for call in calls if any(name in call for name in kept)]

        for unit in ["mm", "inch"]:
            wanted = cuts(str(self.post_file("linuxcnc", "inch_most_decimals = 4")), unit)
            self.assertGreater(len(wanted), 300)
            for post in ["fanuc", "haas"]:
                self.assertEqual(cuts(post, unit), wanted)

    def post_file(self, post: str, setting: str) -> Path:
        copy = self.folder / "shop.post"
        self.report("post", post, "-o", copy)
        copy.write_text(setting + "\n" + copy.read_text())
        return copy

    def test_a_saved_machine_limits_the_program_and_names_its_post(self):
        finish = ["finish", STEPS, "--tool", "ball:6", "--strategy", "parallel", "--stepover", 5, "-o", self.out]
        with unittest.mock.patch.dict(os.environ, XDG_CONFIG_HOME=str(self.folder)):
            self.report("machine", "밀 1", "--travel-x", 30, "--post", "siemens")
            self.assertEqual(self.report("machine", "밀 1", "--top-speed", 12000)["travel_x"], 30)
            self.assertIn("밀 1", self.report("machine")["machines"])
            refused = self.run_cli(*finish, "--machine", "밀 1", "--sheet", self.folder / "a.pdf")
            self.assertEqual(refused.returncode, 1)
            self.assertRegex(refused.stderr, r"Line \d+: Move is beyond the machine's X travel by [\d.]+ mm at X")
            self.assertEqual([file.name for file in self.folder.iterdir()], ["burin"])
            self.report(*finish, "--machine", "밀 1", "--travel-x", 300, "--save-job", self.folder / "a.burin")
        self.report("run", self.folder / "a.burin", "-o", self.out, "--sheet", self.folder / "a.html")
        self.assertIn("밀 1", (self.folder / "a.html").read_text())
        self.assertIn("G710", self.out.read_text())
        self.assertTrue(self.report("verify", STEPS, self.out, "--tool", "ball:6")["safe"])
        self.assertEqual(self.run_cli(*finish, "--post", self.post_file("fanuc", "trailing_point = no")).returncode, 2)
        self.assertIn("G710", self.out.read_text())

    def test_slice_points_offset_and_pocket_have_their_keys(self):
        self.assertEqual(len(self.report("points", CASES / "torus_standing.stl")["points"]), 4)
        self.assertEqual(len(self.report("slice", CASES / "torus_lying.stl", "--z", 0)["levels"][0]["contours"]), 2)
        island = CASES / "square_with_island.json"
        self.assertAlmostEqual(self.report("offset", island, "--distance", -2)["offsets"][0]["area"], 2276.3, delta=0.1)
        self.assertGreater(self.report("pocket", island, "--tool", "flat:6", "--depth", 2, "-o", self.out)["moves"], 10)

    def test_visibility_and_setups_have_their_keys(self):
        well = CASES / "well.stl"
        cone = self.report("visibility", well, "--point", "0,0,-30", "--tool", "line", "--cells", 5000)
        self.assertEqual((cone["cells"], cone["gouged"]), (5000, False))
        self.assertAlmostEqual(cone["free_fraction"], 0.05279, delta=0.001)
        self.assertGreater(cone["best_direction"][2], 0.999)
        tight = self.report("visibility", well, "--point", "-13,0,-30", "--tool", "ball:6", "--cells", 1200)
        self.assertAlmostEqual(tight["feasible_radius"], 2, delta=0.005)
        job = self.folder / "job.burin"
        plan = self.report("setups", well, "--tool", "ball:6", "--cells", 72, "--scallop", 0.2, "--save-job", job)
        self.assertEqual(plan["directions"], [[0, 0, 1], [0, 0, -1]])
        self.assertGreater(plan["reached_fraction"], 0.9)
        programs = self.report("run", job, "-o", self.out)["programs"]
        self.assertEqual([Path(name) for name in programs], sorted(self.folder.glob("out*.nc")))
        self.assertEqual(len(programs), 2)

    def test_blend_takes_painted_areas_and_its_job_keeps_them(self):
        well, job = CASES / "well.stl", self.folder / "job.burin"
        blend = ["blend", well, well, "--tool", "ball:6", "--radius", 4, "--scallop", 0.2, "-o", self.out]
        floor = ["--first-paint", "face 0,0,-30"]
        [whole] = self.report(*blend, *floor, "--second-paint", "face 15,0,-9")["spines"]
        self.assertTrue(whole["closed"])
        self.assertAlmostEqual(whole["length"], 69.115, delta=0.05)  # A circle of radius 11.
        erased = "face 15,0,-9; -brush 15,0,-26,5"
        [rest] = self.report(*blend, *floor, "--second-paint", erased, "--save-job", job)["spines"]
        self.assertAlmostEqual(rest["length"], 69.115 - 7.37, delta=1)  # Less the angle of two chords of 5.
        self.report("run", job, "-o", self.folder / "again.nc")
        self.assertEqual((self.folder / "again.nc").read_bytes(), self.out.read_bytes())
        refused = self.run_cli(*blend, *floor, "--second-paint", "face 15,0")
        self.assertEqual(refused.returncode, 2)
        self.assertIn("the second area: stroke 1", refused.stderr)

    def test_blend_writes_apt_a_mesh_and_a_program_that_its_job_repeats(self):
        blend = ["blend", CASES / "blend_floor.cl", CASES / "blend_slope.cl", "--tool", "ball:6"]
        data, mesh, job = self.folder / "fillet.cl", self.folder / "fillet.stl", self.folder / "job.burin"
        self.assertEqual(self.report(*blend, "--radius", 10, "-o", data, "--mesh", mesh)["blends"], 1)
        tips = [line[5:].split(",") for line in data.read_text().splitlines() if line.startswith("GOTO/")]
        self.assertGreater(len(tips), 1000)
        for x, _, z in tips:
            self.assertAlmostEqual(abs(complex(float(x) + 5.7735, float(z) - 7)), 7, delta=0.002)
        self.assertAlmostEqual(self.report("info", mesh)["bounds"]["max"][2], 5, places=3)

        self.report(*blend, "--radius", 10, "--path", "sweep", "-o", self.out, "--save-job", job)
        self.report("run", job, "-o", self.folder / "again.nc", "--threads", 1)
        program = self.out.read_bytes()
        self.assertEqual((self.folder / "again.nc").read_bytes(), program)
        for radius, cause in [(2, "larger than the concave radius"), (200, "does not fit")]:
            done = self.run_cli(*blend, "--radius", radius, "-o", self.out)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)
            self.assertEqual(self.out.read_bytes(), program)

    def test_simulate_shows_a_gouge_and_writes_the_stock(self):
        left = self.folder / "left.stl"
        found = self.report("simulate", STEPS, CASES / "gouge_convex.nc", "--tool", "ball:6", "--cell", 0.3, "-o", left)
        self.assertAlmostEqual(found["gouged_mm"], 0.879, delta=0.3)
        self.assertTrue(self.report("info", left)["closed"])

    def test_interference_finds_all_three_kinds_on_the_die(self):
        die = CASES.parent.parent / "resources" / "examples" / "die.compound"
        found = self.report("interference", die, "--tool", "ball:6", "--stepover", 6)["interferences"]
        self.assertEqual({each["kind"] for each in found}, {"concave", "convex", "side"})

    def test_plan_writes_a_job_that_runs_clear_of_its_fixtures(self):
        job = self.folder / "plan.burin"
        flags = ["plan", STEPS, "--tool", "flat:10", "--tool", "7=ball:6", "--scallop", 0.1, "--margin", 2, "-o", job]
        plan = self.report(*flags, "--material", "mild-steel", "--top-speed", 3000, "--vice", "x:3")
        self.assertEqual([each["tool"] for each in plan["operations"] if each["kind"] == "auto"], [7])
        self.assertEqual(plan["operations"][0]["kind"], "rough")
        self.assertEqual({each["speed"] for each in plan["operations"]}, {3000})
        self.assertAlmostEqual(plan["finished_fraction"] + sum(each["fraction"] for each in plan["uncut"]), 1)
        self.assertEqual([each["closes_along"] for each in json.loads(job.read_text())["fixtures"]
                          if each["shape"] == "vice"], ["x"])
        self.assertTrue(self.report("run", job, "-o", self.out)["safe"])
        for words, cause in [(["--material", "cheese"], "Aluminium"), (["--vice", "z"], "--vice")]:
            done = self.run_cli(*flags, *words)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)

    def test_bad_input_and_unsafe_programs_leave_the_output_alone(self):
        self.out.write_text("old")
        finish = ["finish", STEPS, "-o", self.out]
        for words, status, cause in [
            (["finish", "absent.stl", "--tool", "ball:6", "-o", self.out], 2, "absent.stl"),
            (finish, 2, "--tool"),
            ([*finish, "--tool", "ball:-6"], 2, "diameter"),
            ([*finish, "--tool", "ball:6", "--scallop", "nan"], 2, "--scallop"),
            ([*finish, "--tool", "ball:6", "--post", "fanuk"], 2, "linuxcnc"),
            ([*finish, "--tool", "ball:6", "--strategy", "parallel", "--min-slope", 9], 2, "does not apply"),
            ([*finish, "--tool", "ball:6", "--boundary", "900,900,901,901"], 2, "empty"),
            ([*finish, "--tool", "ball:6,flutes=4", "--strategy", "parallel", "--stock-shape", "box"], 1, "flutes"),
        ]:
            done = self.run_cli(*words)
            self.assertEqual(done.returncode, status, words)
            self.assertIn(cause, done.stderr)
            self.assertEqual(self.out.read_text(), "old")


if __name__ == "__main__":
    unittest.main()
