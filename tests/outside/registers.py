"""The AXI-Lite port against the compiled SystemRDL, which is the only source of addresses here."""

import random
from collections.abc import Iterable
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp
from systemrdl.compiler import RDLCompiler
from systemrdl.node import FieldNode, RegNode
from systemrdl.rdltypes.builtin_enums import OnWriteType
from video import CONFIG, FOLDER, GREEN, Video, frames, pauses

compiler = RDLCompiler()
compiler.compile_file(str(FOLDER / "edls.rdl"))
REGISTERS = {r.get_path_segment(): r for r in compiler.elaborate().top.registers(unroll=True)}


def mask(fields: Iterable[FieldNode]) -> int:
    return sum((1 << field.width) - 1 << field.lsb for field in fields)


def field_of(path: str) -> tuple[RegNode, FieldNode]:
    register, _, name = path.partition(".")
    fields = {field.inst_name: field for field in REGISTERS[register].fields()}
    return REGISTERS[register], fields[name or "value"]


class System:
    def __init__(self, dut: Any) -> None:
        self.dut, self.video = dut, Video(dut)
        for sensor in ["external_power", "battery", "ambient", "photodiode"]:
            if hasattr(dut, sensor):
                getattr(dut, sensor).value = int(sensor in ("battery", "ambient")) * 255
        dut.s_axi_aresetn.value = 0
        cocotb.start_soon(Clock(dut.s_axi_aclk, 13, "ns").start(start_high=False))
        bus = AxiLiteBus.from_prefix(dut, "s_axi")
        self.master = AxiLiteMaster(bus, dut.s_axi_aclk, dut.s_axi_aresetn, False)
        write, read = self.master.write_if, self.master.read_if
        for channel in [write.aw_channel, write.w_channel, write.b_channel, read.ar_channel, read.r_channel]:
            channel.set_pause_generator(pauses(0.3))

    async def reset(self) -> None:
        await self.video.reset()
        await ClockCycles(self.dut.s_axi_aclk, 4)
        self.dut.s_axi_aresetn.value = 1
        await self.settle()

    async def settle(self) -> None:
        await ClockCycles(self.dut.clk, 60)

    async def read(self, register: RegNode) -> int:
        reply = await self.master.read(register.absolute_address, 4)
        assert reply.resp == AxiResp.OKAY
        return int.from_bytes(reply.data, "little")

    async def write(self, register: RegNode, word: int) -> None:
        reply = await self.master.write(register.absolute_address, word.to_bytes(4, "little"))
        assert reply.resp == AxiResp.OKAY

    async def get(self, path: str) -> int:
        register, field = field_of(path)
        return (await self.read(register) & mask([field])) >> field.lsb

    async def put(self, path: str, value: int) -> None:
        register, field = field_of(path)
        await self.write(register, value << field.lsb)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def reset_values_and_access_modes_match(dut: Any) -> None:
    system = System(dut)
    await system.reset()
    for name, register in REGISTERS.items():
        fields, word = register.fields(), await system.read(register)
        assert word & ~mask(fields) == 0, name
        for field in fields:
            reset = field.get_property("reset")
            assert reset is None or (word & mask([field])) >> field.lsb == reset, field.get_path()

    for name, register in REGISTERS.items():
        writable = [field for field in register.fields() if field.is_sw_writable]
        stored = mask([field for field in writable if field.get_property("onwrite") is None])
        sets = mask([field for field in writable if field.get_property("onwrite") == OnWriteType.woset])
        if writable or name.startswith("status"):
            await system.settle()
        before = await system.read(register)
        for word in [0xFFFFFFFF, 0, random.getrandbits(32), before]:
            await system.write(register, word)
            assert await system.read(register) == before & ~stored | word & stored | sets, name


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def strobes_select_bytes_and_holes_read_zero(dut: Any) -> None:
    system = System(dut)
    await system.reset()
    await system.put("scratch", 0x11223344)
    await system.master.write(REGISTERS["scratch"].absolute_address + 2, b"\xaa")
    mapped = {register.absolute_address for register in REGISTERS.values()}
    for hole in sorted({*range(0, 0x100, 4), 0x214, 0x814, 0xFFC} - mapped):
        await system.master.write_dword(hole, 0xFFFFFFFF)
        assert await system.master.read_dword(hole) == 0, hex(hole)
    assert await system.get("scratch") == 0x11AA3344


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def software_sees_a_frame(dut: Any) -> None:
    system, (first, second, *_) = System(dut), frames()
    await system.reset()
    await system.put("irq_enable.frame", 1)
    await system.put("capture.request", 1)
    await system.settle()
    assert not dut.irq.value
    for frame in [first, second]:
        system.video.send(frame)
        await system.video.expect(frame)
    while not await system.get("capture.ready"):
        pass
    await system.settle()

    assert (await system.get("window.low"), await system.get("window.high")) == second.window
    assert await system.get("backlight") == second.backlight
    assert await system.get("frame_pixels") == len(first.sent)
    assert not await system.get("capture.request")
    bins = [await system.get(f"histogram[{i}]") for i in range(1 << CONFIG["d"])]
    assert sum(bins) == len(first.sent)
    if CONFIG["color"] == "rgb888":
        levels = [max(pixel) >> GREEN - CONFIG["d"] for pixel in first.sent]
        assert bins == [levels.count(i) for i in range(len(bins))]

    assert field_of("flags.frame")[1].get_property("onwrite") == OnWriteType.woclr
    for written, left in [(0, 1), (1, 0)]:
        await system.put("flags.frame", written)
        assert (await system.get("flags.frame"), dut.irq.value) == (left, left)
