"""The generated folder's vectors, and cocotbext-axi's source and sink on the core's video ports."""

import logging
import os
import random
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

FOLDER = Path(os.environ["EDLS_FOLDER"])
CONFIG = tomllib.loads((FOLDER / "edls.toml").read_text())
RED, GREEN, BLUE = {"rgb565": (5, 6, 5), "rgb888": (8, 8, 8)}[CONFIG["color"]]
LANES: int = CONFIG["pixels-per-clock"]
WIDTH, HEIGHT = 8, 4

# The drivers would log every transfer.
logging.getLogger("cocotb.edls").setLevel(logging.WARNING)


@dataclass
class Frame:
    window: tuple[int, int]
    backlight: int
    sent: list[list[int]]
    expected: list[list[int]]


def frames() -> list[Frame]:
    lines = (FOLDER / "tb/edls_vectors.hex").read_text().splitlines()
    rows = [[int(word, 16) for word in line.split()] for line in lines if line[0] != "/"]
    found = []
    for start in range(0, len(rows), 1 + WIDTH * HEIGHT):
        (count, low, high, backlight), *pixels = rows[start : start + 1 + WIDTH * HEIGHT]
        sent, expected = [p[:3] for p in pixels], [p[3:] for p in pixels]
        found += [Frame((low, high), backlight, sent, expected)] * count
    return found


def packets(pixels: list[list[int]]) -> Iterator[tuple[list[int], list[int]]]:
    """Each line's tdata and tuser, as UG934 lays them out."""
    words = [(r << BLUE | b) << GREEN | g for r, g, b in pixels]
    for y in range(HEIGHT):
        starts = range(y * WIDTH, (y + 1) * WIDTH, LANES)
        data = [sum(words[s + i] << i * (RED + GREEN + BLUE) for i in range(LANES)) for s in starts]
        yield data, [int(start == 0) for start in starts]


def pauses(share: float) -> Iterator[bool]:
    while True:
        yield random.random() < share


class Video:
    def __init__(self, dut: Any) -> None:
        self.dut = dut
        dut.rst.value = 1
        cocotb.start_soon(Clock(dut.clk, 10, "ns").start(start_high=False))
        into, out = (AxiStreamBus.from_prefix(dut, f"{side}_axis_video") for side in "sm")
        self.source = AxiStreamSource(into, dut.clk, dut.rst, byte_lanes=1)
        self.sink = AxiStreamSink(out, dut.clk, dut.rst, byte_lanes=1)

    async def reset(self) -> None:
        self.dut.rst.value = 1
        await ClockCycles(self.dut.clk, 4)
        self.dut.rst.value = 0

    def send(self, frame: Frame) -> None:
        for data, user in packets(frame.sent):
            self.source.send_nowait(AxiStreamFrame(data, tuser=user))

    async def expect(self, frame: Frame) -> None:
        for data, user in packets(frame.expected):
            line = await self.sink.recv(compact=False)
            assert (list(line.tdata), line.tuser) == (data, user)
