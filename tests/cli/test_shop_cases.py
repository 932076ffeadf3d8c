"""Runs the real burin-cli on the programs that a machinist would not run, from ../shared/cases/shop."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
SHOP = SHARED / "cases" / "shop"
BLOCK = "pocket_block.stl {} --tool flat:6 --stock -30,-20,-15,30,20,0"
DOME = "finish dome.stl --tool ball:3 --stock -20,-20,-20,20,20,0 --strategy parallel --stepover 0.4 -o a.nc"


class ShopCase(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_program(self, program, line, more, status):
        words = [str(SHOP / word) if (SHOP / word).is_file() else word for word in line.split()]
        homes = {"XDG_DATA_HOME": str(self.folder), "XDG_CONFIG_HOME": str(self.folder)}
        done = subprocess.run([program, *words, *more], capture_output=True, text=True, cwd=self.folder,
                              env={**os.environ, **homes})
        self.assertEqual(done.returncode, status, done.stderr + done.stdout)
        return {"error": done.stderr} if status == 2 else json.loads(done.stdout)

    def cli(self, line, *more, status=0):
        return self.run_program(os.environ["BURIN_CLI"], line, [*more, "--json"], status)

    def audit(self, line, plan=None):
        tools = [word for tool in (plan or {}).get("tools", []) for word in ["--tool", f"{tool['number']}={tool['spec']}"]]
        return self.run_program(SHARED / "tools/nc-audit", line, tools, 0)

    def assert_warns(self, report, *phrases):
        self.assertTrue(any(all(phrase in warning for phrase in phrases) for warning in report["warnings"]),
                        report["warnings"])


class Holding(ShopCase):
    def test_a_planned_disc_stays_joined_to_the_jaws(self):
        plan = self.cli("plan disc_part.stl --stock -35,-35,-6,35,35,0 --vice y:3 --tool flat:6 -o a.burin")
        self.cli("run a.burin -o a.nc")
        self.assertEqual(self.audit("disc_part.stl a.nc --stock -35,-35,-6,35,35,0", plan)["pieces"], 1)

    def test_roughing_that_frees_it_is_refused(self):
        made = self.cli("rough disc_part.stl --stock -35,-35,-6,35,35,0 --vice y:3 --tool flat:6 --allowance 0 -o a.nc",
                        status=1)
        self.assertIn("part-freed", [finding["kind"] for finding in made["findings"]])
        self.assertFalse((self.folder / "a.nc").exists())

    def test_the_second_vice_closes_on_what_stands(self):
        self.cli("plan two_sided.stl --margin 3 --top-margin 1 --vice y:3 --setups 2 -o a.burin")
        jaws = [clamping["jaws_mm"] for clamping in self.cli("run a.burin -o a.nc")["clampings"]]
        self.assertEqual(jaws, [46, 40])

    def test_stock_that_is_smaller_than_the_part_is_said(self):
        plan = self.cli("plan pocket_block.stl --stock -25,-20,-15,25,20,-2 --tool flat:6 -o a.burin")
        for report in [plan, self.cli("run a.burin -o a.nc")]:
            self.assert_warns(report, "2 mm at the top", "5 mm on the left")


class Features(ShopCase):
    def test_the_holes_of_a_plate_are_found_and_drilled(self):
        sizes = [3.3, 4.2, 5, 6.8, 8.5]
        holes = self.cli("features holes_plate.stl")["holes"]
        self.assertEqual([(round(hole["diameter"], 3), hole["through"]) for hole in holes], [(size, True) for size in sizes])
        plan = self.cli("plan holes_plate.stl -o a.burin")
        specs = [tool["spec"].split(",")[0] for tool in plan["tools"]]
        self.assertLessEqual({f"drill:{size}" for size in sizes}, set(specs))
        self.assertFalse([spec for spec in specs if spec.startswith("ball")])
        self.cli("run a.burin -o a.nc")
        self.assertTrue(self.audit("holes_plate.stl a.nc", plan)["safe"])

    def test_a_contour_with_tabs_leaves_one_piece(self):
        (self.folder / "a.json").write_text('{"loops": [[[-30,-20],[30,-20],[30,20],[-30,20]]]}')
        for tabs, pieces in [(0, 2), (3, 1)]:
            self.cli(f"contour a.json --tool flat:6 --depth 15 --side outside --tabs {tabs} -o a.nc")
            found = self.audit("pocket_block.stl a.nc --tool flat:6 --stock -45,-35,-15,45,35,0")
            self.assertEqual(found["pieces"], pieces)


class Load(ShopCase):
    def test_a_ball_deep_in_solid_is_warned_of_and_with_a_material_refused(self):
        self.assert_warns(self.cli(DOME), "MPa", " X")
        self.cli(DOME, "--material", "Aluminium", status=1)
        accepted = self.cli(DOME, "--material", "Aluminium", "--accept", "breaks,plunge")
        self.assertTrue(accepted["accepted"])
        self.assertIn("Accepted T1 breaks", (self.folder / "a.nc").read_text())

    def test_small_holes_are_cut_by_a_helix(self):
        self.cli("pocket hole_10.dxf --tool flat:6 --depth 4 -o a.nc")
        self.assertRegex((self.folder / "a.nc").read_text(), r"G[23] [^\n]*Z")
        rough = self.cli("rough hole_12.stl --tool flat:6 -o b.nc")
        self.assertFalse([warning for warning in rough["warnings"] if "too small" in warning.lower()])
        bounds = self.cli("info hole_12.stl")["bounds"]
        found = self.audit("hole_12.stl b.nc --tool flat:6 --stock " + ",".join(map(str, bounds["min"] + bounds["max"])))
        self.assertGreater(found["removed_mm3"], 500)
        self.assertLess(found["steepest_entry_deg"], 4)

    def test_a_plunge_into_solid_is_a_finding(self):
        found = self.cli("verify " + BLOCK.format("plunge_slot.nc"), status=1)
        self.assertIn("plunge", [finding["kind"] for finding in found["other_findings"]])
        (self.folder / "slow.nc").write_text("T1 M6\nM3 S9000\nG0 X-10 Y0 Z5\nG1 Z-10 F100\nG0 Z5\nM2\n")
        self.cli("verify " + BLOCK.format("slow.nc"))
        self.cli("verify " + BLOCK.format("slow.nc").replace("flat:6", "flat:6,flutes=6"), status=1)

    def test_the_arm_that_a_pocket_leaves_is_named(self):
        self.assert_warns(self.cli("pocket neck.dxf --tool flat:6 --depth 3 -o a.nc"), "5 mm at X")

    def test_no_pass_goes_round_the_faces_of_the_stock(self):
        self.cli("plan narrow_slot.stl -o a.burin", "--material", "Mild steel")
        self.assertLess(self.cli("run a.burin -o a.nc")["minutes"], 12)


class LibraryPlans(ShopCase):
    def test_no_operation_is_idle(self):
        for line in ["sheet.stl --tool flat:10 --tool ball:6", "mould_cavity.stl"]:
            with self.subTest(line):
                self.cli(f"plan {SHARED}/corpus/parts/{line} --margin 2 --top-margin 1 -o a.burin")
                operations = self.cli("run a.burin -o a.nc")["operations"]
                self.assertEqual([each["name"] for each in operations if each["minutes"] == 0], [])


class Areas(ShopCase):
    def test_a_patch_limits_the_work(self):
        line = "finish pocket_block.stl --tool ball:4 --strategy scallop --scallop 0.05 -o a.nc"
        whole, floor = self.cli(line, "--save-job", "whole.burin"), self.cli(line, "--patch", "0,0,-7", "--save-job", "a.burin")
        self.assertLess(floor["minutes"], whole["minutes"] / 4)
        uncut = [self.cli(f"shade {job}.burin --by left")["bands"][-1]["share"] for job in ["whole", "a"]]
        self.assertGreater(uncut[1], 2 * uncut[0])


class FeedsOfAnotherProgram(ShopCase):
    LINE = "feeds pocket_block.stl theirs.nc --tool flat:6 --stock -36,-20,-15,30,20,0 -o ours.nc"

    def write(self):
        passes = "".join(f"G1 X{x}. (over)\r\nY{y}.\r\n" for x, y in [(-37, -30), (-36, 30), (-35, -30)])
        text = f"G21 G90 G17\r\nT1 M6\r\nS9000 M3\r\nG0 X-38. Y-30.\r\nG43 H1 Z5.\r\nG1 Z-1. F100.\r\nY30. F600.\r\n{passes}G1 Z5.\r\nM30\r\n"
        (self.folder / "theirs.nc").write_bytes(text.encode())
        return text

    def test_only_the_f_words_change_and_time_is_saved(self):
        theirs = self.write()
        report = self.cli(self.LINE)
        ours = (self.folder / "ours.nc").read_bytes().decode()
        self.assertLess(report["minutes"], report["minutes_before"])
        self.assertEqual(re.sub(r" F[\d.]+", "", ours), re.sub(r" F[\d.]+", "", theirs))
        self.assertIn("Z-1. F100.", ours)
        self.assertIn("G1 Z5. F600.", ours)


class FiveAxes(ShopCase):
    PART = f"{SHARED}/cases/ball_on_stick.stl"
    TOOL = "--tool ball:6,stickout=22,holder=20"

    def test_an_undercut_is_finished_in_one_go_on_either_table(self):
        for machine in ["xyzac", "xyzbc"]:
            with self.subTest(machine):
                self.cli(f"finish {self.PART} {self.TOOL} --scallop 0.1 --machine {machine} --axis auto -o a.nc")
                found = self.audit(f"{self.PART} a.nc {self.TOOL} --reach 6 --tilt 85")
                self.assertTrue(found["safe"])
                self.assertGreater(found["turned_in_feed_deg"], 360)
                self.assertLess(found["left_p99_mm"], 0.13)
                self.assertLess(found["retracts"], 20)
        self.cli(f"verify {self.PART} a.nc {self.TOOL} --machine xyzbc")
        wider = self.cli(f"verify {self.PART} a.nc --tool ball:6.4,stickout=22,holder=20 --machine xyzbc", status=1)
        self.assertGreater(wider["gouge_mm"], 0.1)

    def test_a_plan_roughs_indexed_and_finishes_in_one_go(self):
        part, stock = Path(__file__).parents[2] / "resources/examples/finial.ply", "--stock -23,-23,0,23,23,59"
        self.cli(f"plan {part} --machine xyzac {stock} --tool flat:10 --tool ball:6 --scallop 0.1 -o a.burin")
        names = [operation["name"] for operation in json.loads((self.folder / "a.burin").read_text())["operations"]]
        self.assertIn("Five-axis finish", names)
        self.cli("run a.burin -o a.nc")
        self.assertIn("G93", (self.folder / "a.nc").read_text())


class MachineState(ShopCase):
    def test_a_wrong_state_is_unsafe(self):
        for program, kind in [("spindle_off.nc", "spindle-off"), ("m4.nc", "spindle-reversed"),
                              ("wrong_h.nc", "length-offset"), ("no_g43.nc", "length-offset"),
                              ("m6_down.nc", "low-change")]:
            with self.subTest(program):
                found = self.cli("verify " + BLOCK.format(program), status=1)
                self.assertIn(kind, [finding["kind"] for finding in found["other_findings"]])

    def test_each_controls_own_reading_gouges(self):
        for line in ["cube.stl haas_g73.nc --tool flat:6", "boss.stl default_return.ngc --tool flat:6",
                     "wall.stl g41_d0.ngc --tool flat:6", "pin.stl nxarc.cls"]:
            with self.subTest(line):
                self.assertGreater(self.cli("verify " + line, status=1)["gouge_mm"], 0.5)


class OrdinaryFiles(ShopCase):
    def test_compensation_subprograms_and_offsets_are_followed(self):
        for program, moves in [("g41.nc", 6), ("m98.nc", 4), ("g10.nc", 4)]:
            with self.subTest(program):
                self.assertEqual(self.cli(f"verify pocket_block.stl {program} --tool flat:6")["moves"], moves)
        worn = self.cli("verify pocket_block.stl g41.nc --tool flat:6 --control-values D1=2.75", status=1)
        self.assertAlmostEqual(worn["gouge_mm"], 0.25, delta=0.01)

    def test_a_program_of_few_long_moves_is_fitted_and_keeps_its_gouge(self):
        (self.folder / "a.nc").write_text(
            "G21 G90\nT1 M6\nS9000 M3\nG0 Z20\nG0 X-3 Y-3\nG1 Z-5 F500\nY59\nX83\nY-3\nX-3\nG0 Z20\nG0 X50 Y28\n"
            "G1 Z-4\nG3 I-10 J0\nG1 X54\nG3 I-14 J0\nG1 X54.6 Y29\nG1 X50\nG0 Z20\nM30\n")
        cover = Path(__file__).resolve().parents[2] / "resources/examples/cover.ply"
        found = self.cli("verify --fit --tool flat:6", str(cover), "a.nc", status=1)
        self.assertAlmostEqual(found["gouge_mm"], 0.63, delta=0.02)

    def test_a_plunge_through_a_hair_between_two_passes_is_not_one_in_solid(self):
        def kinds(wall):
            passes = "".join(f"G0 Z30\nG0 X-15 Y{y}\nG0 Z{z}\nG1 X15 F500\n"
                             for z in range(19, 9, -1) for y in (-3, 3 + wall))
            (self.folder / "a.nc").write_text(f"T1 M6\nS9000 M3\n{passes}G0 Z30\nG0 X0 Y0.02\nG1 Z10 F4000\nG0 Z30\nM30\n")
            (self.folder / "floor.obj").write_text("v -10 -10 0\nv 10 -10 0\nv 0 10 0\nf 1 2 3\n")
            done = subprocess.run([os.environ["BURIN_CLI"], "verify", "floor.obj", "a.nc", "--tool", "flat:6", "--json",
                                   "--stock", "-10,-10,0,10,10,20", "--material", "Brass"],
                                  capture_output=True, text=True, cwd=self.folder)
            return [finding["kind"] for finding in json.loads(done.stdout)["other_findings"]]

        self.assertNotIn("plunge", kinds(0.04))
        self.assertIn("plunge", kinds(1))

    def test_a_pass_down_a_steep_face_is_not_a_plunge_but_a_steep_ramp_into_solid_is(self):
        def kinds(edge):
            slope = "".join(f"G1 X{k * 0.25 - 3} Z{20 - k * 0.5}\n" for k in range(1, 25))
            (self.folder / "a.nc").write_text(f"T1 M6\nS9000 M3\nG0 Z40\nG0 X-3 Y0\nG1 Z20 F4000\n{slope}G0 Z40\nM30\n")
            (self.folder / "floor.obj").write_text("v -10 -10 0\nv 10 -10 0\nv 0 10 0\nf 1 2 3\n")
            done = subprocess.run([os.environ["BURIN_CLI"], "verify", "floor.obj", "a.nc", "--tool", "ball:3", "--json",
                                   "--stock", f"-10,-10,0,{edge},10,20", "--material", "Brass"],
                                  capture_output=True, text=True, cwd=self.folder)
            return [finding["kind"] for finding in json.loads(done.stdout)["other_findings"]]

        self.assertNotIn("plunge", kinds(-2.5))
        self.assertIn("plunge", kinds(10))

    def test_drawings_are_read_as_they_look(self):
        for drawing, area in [("background.svg", 706.9), ("overlap.svg", 1056), ("illustrator.svg", 1290.3),
                              ("unclosed_fill.svg", 2500)]:
            with self.subTest(drawing):
                found = self.cli(f"offset {drawing} --distance 0")["offsets"][0]
                self.assertAlmostEqual(found["area"], area, delta=0.1)
                self.assertEqual(len(found["loops"]), 1)

    def test_an_outline_with_a_gap_is_not_pocketed_and_no_arc_is_written_unasked(self):
        line = "pocket open_outline.dxf --depth 2 --tool flat:4 -o a.nc"
        self.assertRegex(self.cli(line, status=2)["error"], r"gap of 0.2 mm at \(.*--gap 0.21")
        self.cli(line + " --gap 0.21 --arcs false")
        self.assertNotRegex((self.folder / "a.nc").read_text(), r"G0?[23] ")

    def test_libraries_keep_drills_engravers_shoulders_and_offsets(self):
        def imported(name):
            return self.cli(f"tools import {name}")["imported"][0]

        self.assertTrue(imported("twist_drill.fctb")["drill"])
        self.assertTrue(imported("engraver.fctb")["tool"].startswith("cone:3.175:30:0.2"))
        tool = imported("shoulder.json")
        self.assertIn("shoulder=5@20", tool["tool"])
        self.assertEqual(tool["length_offset"], 25)
        self.cli("pocket hole_10.dxf --depth 1 --tool @Shoulder --post haas -o a.nc")
        self.assertIn(" H25", (self.folder / "a.nc").read_text())

    def test_a_report_has_each_finding_with_its_line_and_pictures(self):
        for name in ["a.html", "a.pdf"]:
            self.cli(f"verify cube.stl haas_g73.nc --tool flat:6 --report {name}", status=1)
        page = (self.folder / "a.html").read_text()
        self.assertIn("Unsafe: do not run", page)
        self.assertIn("G73", page)
        self.assertGreaterEqual(page.count("<figure>"), 2)
        self.assertEqual((self.folder / "a.pdf").read_bytes()[:4], b"%PDF")


if __name__ == "__main__":
    if not SHOP.is_dir():
        print("skipped: needs the public cases in ../shared, which is absent")
        sys.exit(77)
    unittest.main()
