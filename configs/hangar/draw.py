#!/usr/bin/env python3
"""Writes the files beside it: one hangar as an OctoMap, a voxel map, a cloud and depth images.

The camera and its poses are those of ../depth.yaml. Only the standard library is needed.
"""

import itertools
import json
import math
import re
import struct
import zlib
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).parent

# In metres: xmin, ymin, zmin, xmax, ymax, zmax.
HALL = (0, 0, 0, 12, 8, 4)
SOLIDS = [
    (3.5, 0, 0, 4, 4.5, 4),  # a partition with a hatch: beside the hatch,
    (3.5, 6.5, 0, 4, 8, 4),
    (3.5, 4.5, 0, 4, 6.5, 2),  # below it
    (3.5, 4.5, 3.5, 4, 6.5, 4),  # and above it
    (6.5, 0, 1.5, 7, 8, 4),  # a hanging screen
    (8.5, 2, 0, 9.5, 5, 3),  # a rack
    (1, 5.5, 0, 2.5, 7, 1),  # crates
    (10.5, 6, 0, 11.5, 7.5, 1.5),
]

UNKNOWN, FREE, OCCUPIED, INNER = range(4)

Vector = Sequence[float]


def in_voxels(box: Vector, voxel: float) -> list[int]:
    return [round(end / voxel) for end in box]


def blocked_voxels(voxel: float) -> set[tuple[int, ...]]:
    blocked: set[tuple[int, ...]] = set()
    for solid in SOLIDS:
        ends = in_voxels(solid, voxel)
        blocked.update(itertools.product(*(range(ends[i], ends[i + 3]) for i in range(3))))
    return blocked


def write_voxels(voxel: float) -> None:
    rows = [("voxel", *in_voxels(HALL, voxel)[3:]), *sorted(blocked_voxels(voxel))]
    (HERE / "hangar.3dmap").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def write_cloud(voxel: float) -> None:
    """A point in the middle of each voxel of a solid that has a face open."""
    blocked = blocked_voxels(voxel)
    points = [
        struct.pack("<3f", *(voxel * (i + 0.5) for i in cell))
        for cell in sorted(blocked)
        if any(
            (*cell[:axis], cell[axis] + step, *cell[axis + 1 :]) not in blocked
            for axis, step in itertools.product(range(3), (-1, 1))
        )
    ]
    header = (
        "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n"
        f"WIDTH {len(points)}\nHEIGHT 1\nPOINTS {len(points)}\nDATA binary\n"
    )
    (HERE / "hangar.pcd").write_bytes(header.encode() + b"".join(points))


def encode_cube(corner: Sequence[int], side: int, voxel: float) -> tuple[int, bytes, int]:
    """What a cube of the octree is, its bytes in a .bt, and how many nodes it takes."""
    for kind, box in [*((OCCUPIED, solid) for solid in SOLIDS), (FREE, HALL)]:
        ends = in_voxels(box, voxel)
        shared = [min(corner[i] + side, ends[i + 3]) - max(corner[i], ends[i]) for i in range(3)]
        if min(shared) == side:
            return kind, b"", 1
        if min(shared) > 0:
            break
    else:
        return UNKNOWN, b"", 0
    half = side // 2
    corners = ([corner[axis] + half * (i >> axis & 1) for axis in range(3)] for i in range(8))
    kinds, bodies, counts = zip(*(encode_cube(low, half, voxel) for low in corners))
    pairs = sum(kind << 2 * i for i, kind in enumerate(kinds))
    return INNER, struct.pack("<H", pairs) + b"".join(bodies), 1 + sum(counts)


def write_octomap(voxel: float) -> None:
    _, body, nodes = encode_cube([-32768] * 3, 65536, voxel)
    header = f"# Octomap OcTree binary file\nid OcTree\nsize {nodes}\nres {voxel}\ndata\n"
    (HERE / "hangar.bt").write_bytes(header.encode() + body)


def cross(a: Vector, b: Vector) -> Vector:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def rotate(quaternion: Vector, vector: Vector) -> Vector:
    *axis, scalar = (part / math.hypot(*quaternion) for part in quaternion)
    inner = [turned + scalar * part for turned, part in zip(cross(axis, vector), vector)]
    return [part + 2 * turned for part, turned in zip(vector, cross(axis, inner))]


def cast(eye: Vector, ray: Vector) -> float:
    """How many times its length a ray goes before it meets a solid; 0 if it meets none."""
    hits = []
    for box in SOLIDS:
        spans = [sorted((end - eye[i]) / (ray[i] or 1e-12) for end in box[i::3]) for i in range(3)]
        enter, leave = max(span[0] for span in spans), min(span[1] for span in spans)
        if 0 < enter <= leave:
            hits.append(enter)
    return min(hits, default=0)


def write_png(path: Path, rows: list[list[int]]) -> None:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", len(rows[0]), len(rows), 16, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(struct.pack(f">x{len(row)}H", *row) for row in rows), 9)
    chunks = map(chunk, [b"IHDR" + header, b"IDAT" + pixels, b"IEND"])
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunks))


def write_depth_images(width: int, height: int) -> None:
    config = (HERE.parent / "depth.yaml").read_text()
    fx, fy, cx, cy = json.loads(re.findall(r"intrinsics: (\[.*?])", config)[0])
    for image, numbers in re.findall(r"image: (\S+), pose: (\[.*?])", config):
        pose = json.loads(numbers)
        rays = (
            (rotate(pose[3:], [(u - cx) / fx, (v - cy) / fy, 1]) for u in range(width))
            for v in range(height)
        )
        millimetres = [[round(1000 * cast(pose, ray)) for ray in row] for row in rays]
        write_png(HERE.parent / image, millimetres)


if __name__ == "__main__":
    write_voxels(0.5)
    write_octomap(0.1)
    write_cloud(0.25)
    write_depth_images(320, 240)
