"""Random jobs as a shop runs them: from stock, in a vice, from two sides, with holes, in any material."""

import json
import math
import random
import re
import subprocess
from pathlib import Path
from typing import Any

from audit import audit_tools
from campaign_parts import SHARED, Mesh, Point, bounds_of, posed_part, write_stl

# Each with its cutting force in N/mm², for a chip 1 mm thick. A thinner chip takes more.
MATERIALS = {"Aluminium": 800, "Brass": 700, "Mild steel": 1350, "Tool steel": 2450, "Stainless steel": 2150,
             "Cast iron": 1150, "Titanium": 2110, "Plastic": 200, "Wood": 52.5, "Tooling board": 31.25}
BREAKING_STRESS = 2000
TOLERANCE = 0.01


def machined_block(rng: random.Random, size: float) -> Mesh:
    """A closed block of square cells, each plain or with a hole, a counterbore, a countersink, a boss or a bowl."""
    columns, rows, steps = rng.randint(1, 3), rng.randint(1, 2), 16
    cell = size / max(columns, rows)
    thick = round(size * rng.uniform(0.2, 0.45), 1)
    mesh: Mesh = []

    def band(outer: list[Point], inner: list[Point]) -> None:
        for i in range(len(outer)):
            for triangle in [(outer[i - 1], outer[i], inner[i]), (outer[i - 1], inner[i], inner[i - 1])]:
                if len(set(triangle)) == 3:
                    mesh.extend(triangle)

    def border(x: int, y: int, wide: int, deep: int, z: float) -> list[Point]:
        corners = [(x, y), (x + wide, y), (x + wide, y + deep), (x, y + deep)]
        sides = zip(corners, corners[1:] + corners[:1], [wide * steps, deep * steps] * 2)
        return [(round((ax + (bx - ax) * i / n) * cell, 4), round((ay + (by - ay) * i / n) * cell, 4), z)
                for (ax, ay), (bx, by), n in sides for i in range(n)]

    for x in range(columns):
        for y in range(rows):
            small, large = round(cell * rng.uniform(0.2, 0.4), 1) / 2, round(cell * rng.uniform(0.55, 0.8), 1) / 2
            deep = round(thick * rng.uniform(0.15, 0.45), 1)
            arc = [(large * math.cos(k * math.pi / 16), math.sin(k * math.pi / 16)) for k in range(8)] + [(0, 1)]
            closed = [(0, -thick)]
            profile = rng.choice([
                [(small, 0), (small, -thick)],
                [(large, 0), (large, -deep), (small, -deep), (small, -thick)],
                [(small + 0.5, 0), (small, -0.5), (small, -thick)],
                [(small, 0), (small, deep - thick), (large, deep - thick), (large, -thick)],
                [(large, 0), (large, -deep), (0, -deep), *closed],
                [(small, 0), (small, deep), (0, deep), *closed],
                [(radius, -deep * share) for radius, share in arc] + closed,
                [(radius, deep * share) for radius, share in arc] + closed])
            angles = [math.tau * (k / (4 * steps) - 3 / 8) for k in range(4 * steps)]
            rings = [[((x + 0.5) * cell + radius * math.cos(a), (y + 0.5) * cell + radius * math.sin(a), z)
                      for a in angles] for radius, z in profile]
            rings = [border(x, y, 1, 1, 0), *rings, border(x, y, 1, 1, -thick)]
            for outer, inner in zip(rings, rings[1:]):
                if outer[0][:2] != inner[0][:2] or outer[0] != outer[1]:
                    band(outer, inner)
    band(border(0, 0, columns, rows, -thick), border(0, 0, columns, rows, 0))
    return mesh


def placed(mesh: Mesh, placement: list[list[float]]) -> Mesh:
    return [tuple(sum(a * b for a, b in zip(row, (*corner, 1))) for row in placement) for corner in mesh]


def least_slope(mesh: Mesh) -> float:
    """Of the faces that look up, in degrees. An open surface has two sides, and this is the steeper one's."""
    slopes = []
    for a, b, c in zip(mesh[::3], mesh[1::3], mesh[2::3]):
        u, v = ([end - start for start, end in zip(a, corner)] for corner in (b, c))
        x, y, z = (u[i] * v[k] - u[k] * v[i] for i, k in [(1, 2), (2, 0), (0, 1)])
        if x or y or z:
            slopes.append(math.degrees(math.atan2(math.hypot(x, y), z)))
    return max(min(slopes), 180 - max(slopes))


def run(words: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["prlimit", "--cpu=180", *words], capture_output=True, text=True, check=False)


def narrowed_drills(tools: list[str], mesh: Mesh, found: dict[str, Any]) -> list[str] | None:
    """nc-audit knows only a hole's facets. Where the gouge is that of a drill which fits the circle through their
    corners, gives the tools with the drills narrowed to the facets."""
    if "gouge_near" not in found:
        return None
    radius = min(math.dist(corner[:2], found["gouge_near"][:2]) for corner in mesh)
    drills = [float(diameter) for diameter in re.findall(r"drill:([\d.]+)", " ".join(tools))]
    if not any(abs(diameter / 2 - radius) <= TOLERANCE for diameter in drills):
        return None
    return [re.sub(r"drill:([\d.]+)", lambda drill: f"drill:{float(drill[1]) - 2 * found['gouge_mm']:.4f}", word)
            for word in tools]


def judge_shop_job(cli: str, seed: int, folder: Path) -> tuple[str, str]:
    """Two in three are plans; the rest clear adaptively, or finish an area. nc-audit follows the first side's stock."""
    rng = random.Random(seed)
    size = rng.choice([20, 30, 45])
    block = rng.random() < 0.6
    mesh = machined_block(rng, size) if block else posed_part(rng, size)
    part, program, planned = (folder / f"{seed}.{ending}" for ending in ("stl", "nc", "burin"))
    write_stl(part, mesh)
    material = rng.choice(sorted(MATERIALS))
    in_vice = rng.random() < 0.7
    (x0, y0, z0), (x1, y1, z1) = bounds_of(mesh)
    side = rng.choice([1, 2, 4])
    corners = [x0 - side, y0 - side, z0 - (7 if in_vice else 2), x1 + side, y1 + side, z1 + rng.choice([0, 0.5, 2])]
    stock = ["--stock", ",".join(f"{value:.3f}" for value in corners)]
    shared = [*stock, "--material", material] + (["--vice", rng.choice(["x:5", "y:5"])] if in_vice else [])
    flat, ball = f"flat:{round(size * rng.uniform(0.15, 0.3))}", f"ball:{round(size * rng.uniform(0.12, 0.2))}"

    if seed % 6 == 4:
        tools = ["--tool", flat]
        command = ["rough", *shared, *tools, "--strategy", "adaptive", "--feeds", "load", "--bottom", f"{z0:.3f}"]
    elif seed % 6 == 5:
        tools, stock = ["--tool", ball], []
        command = ["finish", *tools, "--strategy", rng.choice(["auto", "scallop", "parallel", "spiral"]),
                   "--scallop", "0.05", "--containment", rng.choice(["contact", "on"]), "--slope-to", str(rng.randint(50, 85))]
    else:
        tools = [] if rng.random() < 0.6 else ["--tool", flat, "--tool", ball]
        command = ["plan", *shared, *tools, "--scallop", "0.05"]
        command += ["--setups", "2"] if block and in_vice and rng.random() < 0.5 else []
    words = [cli, command[0], str(part), *command[1:], "--threads", "1", "--json"]
    story = " ".join(words[1:])
    made = run([*words, "-o", str(planned if command[0] == "plan" else program)])
    if command[0] == "plan" and made.returncode == 0:
        numbers = [tool["number"] for tool in json.loads(made.stdout)["tools"]]
        if len(set(numbers)) < len(numbers):
            return "unsafe", f"{story}: two tools have one number"
        tools = audit_tools(json.loads(made.stdout))
        made = run([cli, "run", str(planned), "-o", str(program), "--threads", "1", "--json"])
    if "holds no face" in made.stderr and least_slope(mesh) > float(command[-1]):
        return "empty", ""
    if made.returncode != 0:
        return "refused", f"{story}: status {made.returncode}: {made.stderr.strip()[-400:]}"

    clampings = json.loads(made.stdout).get("clampings") or [{"program": program}]
    for number, clamping in enumerate(clampings):
        side_mesh = placed(mesh, clamping["placement"]) if number > 0 else mesh
        write_stl(part := folder / f"{seed}-{number + 1}.stl", side_mesh)
        followed = [*stock, "--kc", str(MATERIALS[material])] if stock and number == 0 else []
        audit = [str(SHARED / "tools/nc-audit"), str(part), str(folder / clamping["program"]), *followed]
        audited = run([*audit, *tools])
        if audited.returncode == 1 and (narrowed := narrowed_drills(tools, side_mesh, json.loads(audited.stdout))):
            audited = run([*audit, *narrowed])
        if audited.returncode not in (0, 1):
            return "unjudged", f"{story}: {audited.stderr[-400:]}"
        found = json.loads(audited.stdout)
        depths = {key: value for key, value in found.items() if key.endswith("_mm") and key[0] in "gh" or "in_stock" in key}
        if audited.returncode == 1:
            return "unsafe", f"{story}: side {number + 1}: {depths} near {found.get('gouge_near')}"
        if found["feed_mm"] <= 0 or found.get("removed_mm3", 1) <= 0:
            return "silently empty", story
        if in_vice and found.get("pieces", 1) > 1:
            return "loose", f"{story}: {found['pieces']} pieces"
        if (stress := max((tool.get("stress_mpa", 0) for tool in found.get("tools", {}).values()), default=0)) > BREAKING_STRESS:
            return "overloaded", f"{story}: {stress} MPa"
    return "safe", ""
