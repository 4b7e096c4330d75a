"""How still the background stays when a popup comes and goes."""

from pathlib import Path

from .hardware import DISPLAY, ZONES
from .page import code, table
from .tool import Bench, Pending

WIDTH, HEIGHT = 480, 270
RATES = [60, 24, 144, 240]
CORES = [
    "",
    ZONES,
    DISPLAY,
    *(f"{DISPLAY} --zones {grid}" for grid in ["16x1", "8x4", "24x16"]),
    f"{DISPLAY} --refresh on-change",
    f"{DISPLAY} --refresh partial",
    f"{DISPLAY} --drive ktz8866",
    *(f"{DISPLAY} {ZONES} --drive {drive}" for drive in ["as3820", "lp5860", "tlc5947"]),
]


def popup(bench: Bench, hz: int) -> Path:
    """A clip that is long enough for the light to fall before the popup."""
    ground = bytes(32 + (x // 30 + 16 * (y // 30)) % 89 for y in range(HEIGHT) for x in range(WIDTH))
    lit = bytearray(ground)
    for y in range(210, 250):
        lit[y * WIDTH + 170 : y * WIDTH + 300] = b"\xff" * 130
    frames = [ground] * 120 + [bytes(lit)] * 20 + [ground] * 40
    clip = bench.folder() / "popup.y4m"
    header = f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F{hz}:1 Cmono XCOLORRANGE=FULL\n"
    clip.write_bytes(header.encode() + b"".join(b"FRAME\n" + frame for frame in frames))
    return clip


def section(bench: Bench) -> Pending:
    clips = [popup(bench, hz) for hz in RATES]
    jobs = [[bench.pool.submit(bench.edls, f"apply {it}", clip) for clip in clips] for it in CORES]

    def text() -> str:
        cells = ([f"{it.result()['flash']:.2f}, {it.result()['dip']:.2f}" for it in row] for row in jobs)
        rows = ([code(options), *row] for options, row in zip(CORES, cells, strict=True))
        return table(["Flash, dip", *(f"{hz} Hz" for hz in RATES)], rows)

    return text
