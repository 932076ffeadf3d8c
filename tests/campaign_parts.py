"""The campaign's parts: generated and public ones, in any pose."""

import math
import random
import struct
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
MOST_TRIANGLES = 12000

Point = tuple[float, ...]
Mesh = list[Point]  # Three corners after another.


@cache
def stock_parts() -> list[Path]:
    files = sorted((SHARED / "corpus/parts").glob("*.stl")) + sorted((ROOT / "tests/cases").glob("*.stl"))
    return [file for file in files if file.stat().st_size <= 84 + 50 * MOST_TRIANGLES]


@cache
def read_stl(path: Path) -> Mesh:
    data = path.read_bytes()
    if len(data) == 84 + 50 * struct.unpack_from("<I", data, 80)[0]:
        return [row[i:i + 3] for row in struct.iter_unpack("<12fH", data[84:]) for i in (3, 6, 9)]
    return [tuple(map(float, line.split()[1:])) for line in data.decode().splitlines() if "vertex" in line]


def write_stl(path: Path, mesh: Mesh) -> None:
    rows = [struct.pack("<12fH", 0, 0, 0, *mesh[i], *mesh[i + 1], *mesh[i + 2], 0) for i in range(0, len(mesh), 3)]
    path.write_bytes(bytes(80) + struct.pack("<I", len(rows)) + b"".join(rows))


def hills(rng: random.Random) -> Mesh:
    """An open sheet: waves, or the same cut into terraces with steep sides."""
    waves = [(rng.uniform(0.02, 0.15), rng.uniform(-9, 9), rng.uniform(-9, 9), rng.uniform(0, 6)) for _ in range(3)]
    step, cells = rng.choice([0, 0, 0.08]), rng.choice([3, 9, 24])

    def corner(i: int, j: int) -> Point:
        z = sum(height * math.sin((u * i + v * j) / cells + phase) for height, u, v, phase in waves)
        return (i / cells, j / cells, round(z / step) * step if step else z)

    square = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
    return [corner(i + a, j + b) for i in range(cells) for j in range(cells) for a, b in square]


def prisms(rng: random.Random) -> Mesh:
    """Closed solids that pass through each other: blocks, fins, spikes, drafted bosses and overhangs on a plate."""
    mesh: Mesh = []
    for index in range(rng.randint(2, 6)):
        sides, taper = (4, 1.0) if index == 0 else (rng.choice([3, 4, 4, 24]), rng.choice([1, 1, 0.8, 0.001, 1.5]))
        x, y, turn = (0, 0, 0) if index == 0 else (rng.uniform(-0.4, 0.4), rng.uniform(-0.4, 0.4), rng.choice([0, 1]))
        long, wide = (0.8, 0.8) if index == 0 else (rng.uniform(0.05, 0.4), rng.choice([0.004, 0.1, 0.25]))
        height = 0.05 if index == 0 else rng.uniform(0.06, 0.5)

        def ring(size: float, z: float) -> list[Point]:
            angles = [(2 * k + 1) * math.pi / sides for k in range(sides)]
            return [turned((size * long * math.cos(a), size * wide * math.sin(a), z), 2, turn, (x, y, 0)) for a in angles]

        low, high = ring(1, 0), ring(taper, height)
        for k in range(sides):
            mesh += [low[k - 1], low[k], high[k], low[k - 1], high[k], high[k - 1]]
            mesh += [(x, y, height), high[k - 1], high[k], (x, y, 0), low[k], low[k - 1]]
    return mesh


def turned(point: Point, axis: int, angle: float, shift: Point = (0, 0, 0)) -> Point:
    u, v, moved = (axis + 1) % 3, (axis + 2) % 3, list(point)
    moved[u] = point[u] * math.cos(angle) - point[v] * math.sin(angle)
    moved[v] = point[u] * math.sin(angle) + point[v] * math.cos(angle)
    return (moved[0] + shift[0], moved[1] + shift[1], moved[2] + shift[2])


def bounds_of(mesh: Mesh) -> tuple[Point, Point]:
    return tuple(map(min, zip(*mesh))), tuple(map(max, zip(*mesh)))


def posed_part(rng: random.Random, size: float) -> Mesh:
    mesh = rng.choice([hills, prisms, lambda _: read_stl(rng.choice(stock_parts()))])(rng)
    tilt = rng.choice([0, 0, 0, math.pi / 2, math.pi, rng.uniform(0, 0.1), rng.uniform(0, math.pi)])
    turn = rng.choice([0, rng.uniform(0, 2 * math.pi)])
    moved = {corner: turned(turned(corner, 0, tilt), 2, turn) for corner in set(mesh)}
    low, high = bounds_of(list(moved.values()))
    scale = size / max(b - a for a, b in zip(low, high))
    shift = [rng.uniform(-1, 1) * far for far in [rng.choice([0, size, 3000])] * 3]
    moved = {key: tuple((c - a) * scale + s for c, a, s in zip(corner, low, shift)) for key, corner in moved.items()}
    return [moved[corner] for corner in mesh]
