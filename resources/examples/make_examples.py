#!/usr/bin/env python3
"""Writes the example parts, in millimetres: mould.ply, wave.ply, finial.ply, cover.ply and plate.dxf."""

import math
import struct
from collections.abc import Callable
from pathlib import Path

Point = tuple[float, float, float]
Flat = tuple[float, float]
Ring = Callable[[float], Flat]  # From an angle about a cavity's middle to a radius and a height.

HERE = Path(__file__).parent


class Mesh:
    def __init__(self) -> None:
        self.indices: dict[Point, int] = {}
        self.triangles: list[list[int]] = []

    def add(self, *corners: Point) -> None:
        keys = [(round(x, 4), round(y, 4), round(z, 4)) for x, y, z in corners]
        if len(set(keys)) == 3:
            self.triangles.append([self.indices.setdefault(key, len(self.indices)) for key in keys])

    def band(self, outer: list[Point], inner: list[Point]) -> None:
        """Joins two anticlockwise rings of equal length."""
        for i in range(len(outer)):
            self.add(outer[i - 1], outer[i], inner[i])
            self.add(outer[i - 1], inner[i], inner[i - 1])

    def close_below(self, rim: list[Point], bottom: float) -> None:
        foot = [(x, y, bottom) for x, y, _ in rim]
        self.band(foot, rim)
        self.band([(0.0, 0.0, bottom)] * len(foot), foot)

    def write(self, name: str) -> None:
        header = (
            f"ply\nformat binary_little_endian 1.0\nelement vertex {len(self.indices)}\n"
            "property float x\nproperty float y\nproperty float z\n"
            f"element face {len(self.triangles)}\nproperty list uchar ushort vertex_indices\nend_header\n"
        )
        points = b"".join(struct.pack("<3f", *point) for point in self.indices)
        faces = b"".join(struct.pack("<B3H", 3, *triangle) for triangle in self.triangles)
        (HERE / name).write_bytes(header.encode() + points + faces)


def rectangle(x0: float, y0: float, x1: float, y1: float, step: float) -> list[Point]:
    """Anticlockwise, with a point every `step`, so that neighbours share their points."""
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
    points: list[Point] = []
    for (ax, ay), (bx, by) in zip(corners, corners[1:]):
        count = round(math.hypot(bx - ax, by - ay) / step)
        points += [(ax + (bx - ax) * i / count, ay + (by - ay) * i / count, 0.0) for i in range(count)]
    return points


def rounded(profile: list[tuple[float, float, float]], steps: int = 6) -> list[Flat]:
    """The polyline through (u, v, setback), with each corner rounded off from `setback` before it to as far after."""
    points = [profile[0][:2]]
    for (au, av, _), (u, v, setback), (bu, bv, _) in zip(profile, profile[1:], profile[2:]):
        before, after = setback / math.hypot(au - u, av - v), setback / math.hypot(bu - u, bv - v)
        for i in range(steps + 1):
            back, on = before * (1 - i / steps) ** 2, after * (i / steps) ** 2
            points.append((u + (au - u) * back + (bu - u) * on, v + (av - v) * back + (bv - v) * on))
    return points + [profile[-1][:2]]


def knob() -> list[Ring]:
    """A five-lobed knob: a drafted wall, a flat floor, and an island with a dimple in its top."""

    def ring(radius: float, z: float) -> Ring:
        lobes = 0.13 * min(1.0, max(0.0, (radius - 16) / 6))
        return lambda angle: (radius * (1 + lobes * math.cos(5 * (angle - math.pi / 2))), z)

    wall = rounded([(31.5, 0, 0), (29, -13, 4.5), (12, -13, 4), (9.5, -4, 2), (5.5, -4, 0)], 8)
    dimple = [(5.5 * i / 5, -4 - 2 * (1 - (i / 5) ** 2)) for i in range(4, -1, -1)]
    return [ring(radius, z) for radius, z in wall + dimple]


def shell() -> list[Ring]:
    """A fluted bowl."""

    def ring(turn: float) -> Ring:
        flutes = 0.035 * math.cos(turn) ** 2
        return lambda angle: (15.5 * math.cos(turn) * (1 + flutes * math.cos(8 * angle)), -11 * math.sin(turn))

    return [ring(0.25 + (math.pi / 2 - 0.25) * i / 18) for i in range(19)]


def well() -> list[Ring]:
    """A rounded square with two floors."""

    def ring(radius: float, z: float) -> Ring:
        power = 2 + 2 * min(1.0, max(0.0, (radius - 10.5) / 3))
        return lambda a: (radius / (abs(math.cos(a)) ** power + abs(math.sin(a)) ** power) ** (1 / power), z)

    profile = rounded([(15.5, 0, 0), (14.5, -6, 2), (9.5, -6, 1), (8, -16, 3.5), (0, -16, 0)])
    return [ring(radius, z) for radius, z in profile]


def make_mould() -> None:
    step = 1.25
    mesh = Mesh()
    for (x0, y0, x1, y1), rings in [((-60, -40, 20, 40), knob()), ((20, 0, 60, 40), shell()), ((20, -40, 60, 0), well())]:
        cx, cy = (x0 + x1) / 2, (y0 + y1) / 2
        outer = rectangle(x0, y0, x1, y1, step)
        angles = [math.atan2(y - cy, x - cx) for x, y, _ in outer]
        lift = -rings[0](0)[1]  # Every cavity's first ring lies in the parting face.
        for ring in rings:
            inner = [(cx + r * math.cos(a), cy + r * math.sin(a), z + lift) for a in angles for r, z in [ring(a)]]
            mesh.band(outer, inner)
            outer = inner
    mesh.close_below(rectangle(-60, -40, 60, 40, step), -24)
    mesh.write("mould.ply")


def make_wave() -> None:
    """Ripples from two drops."""
    cells, half = 120, 45.0
    step = 2 * half / cells

    def at(x: float, y: float) -> Point:
        distances = [math.hypot(x + 17, y - 12), math.hypot(x - 24, y + 20)]
        return (x, y, -4.2 + sum(2.6 * math.cos(d / 3.4) * math.exp(-((d / 52) ** 2)) for d in distances) - 0.4)

    mesh = Mesh()
    for x, y in ((i * step - half, j * step - half) for j in range(cells) for i in range(cells)):
        mesh.add(at(x, y), at(x + step, y), at(x + step, y + step))
        mesh.add(at(x, y), at(x + step, y + step), at(x, y + step))
    mesh.close_below([at(x, y) for x, y, _ in rectangle(-half, -half, half, half, step)], -16)
    mesh.write("wave.ply")


def make_finial() -> None:
    """A flame of five twisted flutes on a narrow neck, which no upright tool reaches under."""
    sides = 100
    profile = rounded([(22, 0, 0), (22, 9, 1.5), (6, 12, 6), (6, 22, 4), (21, 34, 10), (3, 58, 3), (0, 58, 0)], 10)
    mesh = Mesh()
    rings: list[list[Point]] = []
    for (r0, z0), (r1, z1) in zip(profile, profile[1:]):
        count = math.ceil(math.hypot(r1 - r0, z1 - z0) / 1.5)
        for step in range(count):
            radius, z = r0 + (r1 - r0) * (step + 1) / count, z0 + (z1 - z0) * (step + 1) / count
            depth = 0.11 * math.sin(math.pi * min(1.0, max(0.0, (z - 21) / 37))) ** 0.7
            angles = [math.tau * i / sides for i in range(sides)]
            sizes = [radius * (1 + depth * math.cos(5 * (angle - z / 20))) for angle in angles]
            rings.append([(r * math.cos(a), r * math.sin(a), z) for r, a in zip(sizes, angles)])
    for outer, inner in zip(rings, rings[1:]):
        mesh.band(outer, inner)
    mesh.close_below(rings[0], 0)
    mesh.write("finial.ply")


def make_cover() -> None:
    """A bearing cover: four bolt holes, and a bore with a recess on each side."""
    thickness, step = 14.0, 1.0
    bolt = [(3.0, 0.0), (3.0, -thickness)]
    bore = [(17.0, 0.0), (17.0, -4.0), (9.0, -4.0), (9.0, -10.0), (14.0, -10.0), (14.0, -thickness)]
    cells = [((x, y, x + 20, y + 28), bolt) for x in (-40, 20) for y in (-28, 0)] + [((-20, -28, 20, 28), bore)]
    mesh = Mesh()

    def underneath(ring: list[Point]) -> list[Point]:
        return [(x, y, -thickness) for x, y, _ in ring]

    for (x0, y0, x1, y1), profile in cells:
        cx, cy = (x0 + x1) / 2, (y0 + y1) / 2
        border = rectangle(x0, y0, x1, y1, step)
        angles = [math.atan2(y - cy, x - cx) for x, y, _ in border]
        rings = [[(cx + r * math.cos(a), cy + r * math.sin(a), z) for a in angles] for r, z in profile]
        for outer, inner in zip([border, *rings], [*rings, underneath(border)]):
            mesh.band(outer, inner)
    rim = rectangle(-40, -28, 40, 28, step)
    mesh.band(underneath(rim), rim)
    mesh.write("cover.ply")


def polyline(layer: str, corners: list[Flat], radius: float) -> list[object]:
    """A closed DXF polyline with its corners rounded."""
    codes: list[object] = [0, "LWPOLYLINE", 8, layer, 90, 2 * len(corners), 70, 1]
    for i, (x, y) in enumerate(corners):
        (ax, ay), (bx, by) = corners[i - 1], corners[(i + 1) % len(corners)]
        coming, going = math.atan2(y - ay, x - ax), math.atan2(by - y, bx - x)
        turn = math.remainder(going - coming, math.tau)
        back = radius * abs(math.tan(turn / 2))
        codes += [10, x - back * math.cos(coming), 20, y - back * math.sin(coming), 42, math.tan(turn / 4)]
        codes += [10, x + back * math.cos(going), 20, y + back * math.sin(going)]
    return codes


def make_plate() -> None:
    codes: list[object] = [0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, 4, 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES"]
    codes += polyline("POCKETS", [(0, 0), (62, 0), (62, 26), (84, 44), (84, 70), (0, 70)], 8)
    codes += polyline("POCKETS", [(70, 0), (120, 0), (120, 70), (92, 70), (92, 40), (70, 22)], 5)
    codes += polyline("ISLANDS", [(48, 46), (70, 46), (70, 58), (48, 58)], 4)
    for x, y, radius in [(26, 32, 13), (103, 16, 6)]:
        codes += [0, "CIRCLE", 8, "ISLANDS", 10, x, 20, y, 40, radius]
    codes += [0, "ENDSEC", 0, "EOF"]
    (HERE / "plate.dxf").write_text("".join(f"{round(c, 9) if isinstance(c, float) else c}\n" for c in codes))


if __name__ == "__main__":
    make_mould()
    make_wave()
    make_finial()
    make_cover()
    make_plate()
