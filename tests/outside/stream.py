"""Frames back to back through the AXI4-Stream ports, with random pauses on both sides."""

from itertools import groupby
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, Edge
from video import CONFIG, Video, frames, pauses


async def record(signal: Any, values: list[int]) -> None:
    while True:
        values.append(int(signal.value))
        await Edge(signal)


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def pixels_and_backlight_follow_the_model(dut: Any) -> None:
    dut.mode.value = ["off", "dls", "dce"].index(CONFIG["mode"])
    dut.saturation.value = int(CONFIG["saturation"] * 1024)
    video, film = Video(dut), frames()
    expected = [light for light, _ in groupby(frame.backlight for frame in film)]
    assert len(expected) > 2
    for source, sink in [(0.0, 0.0), (0.6, 0.2), (0.2, 0.8)]:
        video.source.set_pause_generator(pauses(source))
        video.sink.set_pause_generator(pauses(sink))
        await video.reset()
        lights: list[int] = []
        recorder = cocotb.start_soon(record(dut.backlight, lights))
        for frame in film:
            video.send(frame)
        for frame in film:
            await video.expect(frame)
        await ClockCycles(dut.clk, 50)
        recorder.kill()
        assert lights == expected
        assert video.sink.empty() and video.sink.idle()
