"""Has OpenSTA read the SDC and the XDC of the core in this folder, and checks every path between its two clocks."""

import re
import subprocess
import sys
from pathlib import Path

from skeleton import Skeleton, library

BUS = sys.argv[1]
# The core is generated with --clock-mhz 32.787, so that edges of the two clocks come closer than a register takes.
PERIODS = {"clk": 30.5, BUS: 10.0}
CLOCKS = "\n".join(
    f"create_clock -name {name} -period {ns} [get_ports {name}]" for name, ns in PERIODS.items()
)

skeleton = Skeleton("edls")
NAMES = {instance: name for name, instance in skeleton.registers.items()}
Path("cells.lib").write_text(library(), encoding="utf-8")
Path("skeleton.v").write_text(skeleton.verilog(), encoding="utf-8")

# For each register that a path ends at, the time that its worst path is allowed.
Limits = dict[str, float]


def analyse(constraints: str) -> dict[tuple[str, str, str], Limits]:
    """By kind of check, sending clock and receiving clock."""
    script = ["read_liberty cells.lib", "read_verilog skeleton.v", "link_design edls", constraints]
    reports = [(kind, start, end) for kind in ["max", "min"] for start in PERIODS for end in PERIODS]
    for kind, start, end in reports:
        clocks = f"-from [sta::find_clock {start}] -to [sta::find_clock {end}]"
        script += ["puts REPORT", f"report_checks -path_delay {kind} {clocks} -group_count 99999 -format end"]
    Path("run.tcl").write_text("\n".join(script) + "\n", encoding="utf-8")
    command = ["sta", "-no_init", "-no_splash", "-exit", "run.tcl"]
    printed = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True
    ).stdout
    assert not re.search("error|warning", printed, re.IGNORECASE), printed.split("REPORT")[0] or printed
    row = re.compile(r"^(\w+)/D \(REGISTER\) +(\S+) +(\S+) +(\S+)", re.MULTILINE)
    # Required and actual times both count from the start of time. The slack is their difference.
    limits = [
        {NAMES[end]: float(slack) + 1 for end, _, _, slack in row.findall(it)}
        for it in printed.split("REPORT")[1:]
    ]
    return dict(zip(reports, limits, strict=True))


def check(
    file: str, found: dict[tuple[str, str, str], Limits], crossings: dict[tuple[str, str], Limits]
) -> None:
    for (start, end), bare in crossings.items():
        limits = found["max", start, end]
        assert limits.keys() == bare.keys(), f"{file} leaves paths from {start} to {end} without a limit"
        loose = {
            name: ns
            for name, ns in limits.items()
            if not min(PERIODS.values()) <= round(ns, 2) <= PERIODS[end]
        }
        assert not loose, f"{file} does not hold these paths from {start} to one period: {loose}"
    for clock, period in PERIODS.items():
        assert {round(ns, 2) for ns in found["max", clock, clock].values()} == {period}, f"{file}: {clock}"
        assert found["min", clock, clock], f"{file} has switched off the hold checks of {clock}"


bare = analyse(CLOCKS)
crossings = {pair: bare["max", *pair] for pair in [("clk", BUS), (BUS, "clk")]}
assert all(limits and max(limits.values()) < 1 for limits in crossings.values()), crossings

sdc = analyse("read_sdc edls.sdc")
check("the SDC", sdc, crossings)
assert not any(sdc["min", *pair] for pair in crossings), "the SDC leaves hold checks between the clocks"

registers = " ".join(f"{{{name}}} {instance}" for name, instance in skeleton.registers.items())
vivado = Path(__file__).with_name("vivado.tcl").read_text(encoding="utf-8")
check("the XDC", analyse(f"{CLOCKS}\nset registers {{{registers}}}\n{vivado}\nsource edls.xdc"), crossings)
