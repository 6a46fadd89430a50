#!/usr/bin/env python3
"""Renders left.png and right.png, of the trunks in trunks.txt.

The camera is that of ../stereo.yaml, which looks along +x. Only the standard library is needed.
"""

import json
import math
import random
import re
import struct
import zlib
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).parent
WIDTH, HEIGHT = 640, 352
HEDGE = 24  # its x, in metres
NOISE_SIDE = 256

Vector = Sequence[float]

dice = random.Random(1)
NOISE = [[dice.random() - 0.5 for _ in range(NOISE_SIDE)] for _ in range(NOISE_SIDE)]


def noise(x: float, y: float) -> float:
    (i, across), (j, down) = divmod(x, 1), divmod(y, 1)
    rows = [NOISE[int(j + step) % NOISE_SIDE] for step in (0, 1)]
    top, bottom = (
        row[int(i) % NOISE_SIDE] * (1 - across) + row[int(i + 1) % NOISE_SIDE] * across
        for row in rows
    )
    return top * (1 - down) + bottom * down


def texture(x: float, y: float, pixel: float) -> float:
    """Noise of ever finer grain, which fades out as it nears the size of a pixel."""
    grains = (0.6**octave for octave in range(9))
    return sum(
        min(1, grain / pixel - 1) * noise(x / grain, y / grain) for grain in grains if grain > pixel
    )


def shade(eye: Vector, left: float, up: float, focal: float, trunks: list[list[float]]) -> float:
    """The grey of the ray that goes so far left and up for each metre ahead."""
    depth = min(HEDGE, -eye[2] / up if up < 0 else math.inf)
    nearest = None
    for x, y, radius in trunks:
        along, square = x + (y - eye[1]) * left, 1 + left * left
        spread = along * along - square * (x * x + (y - eye[1]) ** 2 - radius * radius)
        if spread > 0 and (along - math.sqrt(spread)) / square < depth:
            depth, nearest = (along - math.sqrt(spread)) / square, (x, y, radius)
    side, height, pixel = eye[1] + depth * left, eye[2] + depth * up, depth / focal
    if nearest:
        angle = math.atan2(side - nearest[1], nearest[0] - depth)
        bark = texture(3 * angle * nearest[2] + nearest[0], 0.6 * height, 3 * pixel)
        grey = (72 + 30 * bark) * (1 + 0.5 * math.sin(angle))
    elif depth < HEDGE:
        shadow = any(0 < y - side < 4 and abs(depth - x) < radius for x, y, radius in trunks)
        grey = (150 + 34 * texture(side, depth / 3, 1.5 * pixel)) * (0.72 if shadow else 1)
    else:
        grey = 140 + 7 * height + 45 * texture(side, height, 1.5 * pixel)
    haze = 1 - math.exp(-depth / 45)
    return grey * (1 - haze) + 215 * haze


def write_png(path: Path, rows: list[bytes]) -> None:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    # Each pixel is stored as its difference from the one above.
    filtered = (
        b"\2" + bytes((grey - above) % 256 for grey, above in zip(row, last))
        for row, last in zip(rows, [bytes(WIDTH), *rows])
    )
    header = struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(filtered), 9)
    chunks = map(chunk, [b"IHDR" + header, b"IDAT" + pixels, b"IEND"])
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunks))


def main() -> None:
    config = (HERE.parent / "stereo.yaml").read_text()
    fx, fy, cx, cy = json.loads(re.findall(r"intrinsics: (\[.*?])", config)[0])
    pose = json.loads(re.findall(r"pose: (\[.*?])", config)[0])
    baseline = float(re.findall(r"baseline: (\S+)", config)[0])
    lines = (HERE / "trunks.txt").read_text().splitlines()[1:]
    trunks = [[float(word) for word in line.split()] for line in lines]
    for name, shift in (("left.png", 0), ("right.png", baseline)):
        eye = (0, pose[1] - shift, pose[2])
        greys = (
            [shade(eye, (cx - u) / fx, (cy - v) / fy, fx, trunks) for u in range(WIDTH)]
            for v in range(HEIGHT)
        )
        rows = [bytes(min(255, max(0, round(grey))) for grey in row) for row in greys]
        write_png(HERE / name, rows)


if __name__ == "__main__":
    main()
