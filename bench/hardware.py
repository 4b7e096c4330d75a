"""Area, clock rate and timing of the cores."""

import re
from typing import NamedTuple

from .page import code, table, verdict
from .tool import Bench, Failure, Json, Pending

SEEDS = 5
PAPER = "--preset paper"
UHD = "--resolution 3840x2160 --pixels-per-clock 4"
DEEP = "--color rgb121212"
FAST_GRADE = "--speed 8"
MULTIPLIER = "--transform multiplier"


class Goal(NamedTuple):
    """A row of the first table. It has a largest area or a least clock rate."""

    options: str
    target: str
    reference: str = ""
    area: int = 0
    mhz: int = 0


GOALS = [
    Goal(PAPER, "spartan2", "The paper: 648 slices", area=324),
    Goal(f"{PAPER} -d 6", "spartan2", "About 2,500, by the paper's trend", area=450),
    Goal("", "ice40", "An open histogram and an open gain stage: 808 cells", area=800),
    Goal("", "ice40", "That histogram: 102 MHz. 1080p60 needs 148.5", mhz=150),
    Goal("", "ecp5", mhz=200),
    Goal(FAST_GRADE, "ecp5", mhz=200),
    Goal(MULTIPLIER, "ecp5", mhz=200),
    Goal("", "ice40-up5k", mhz=50),
    Goal(UHD, "ecp5", "4K60 needs 148.5 MHz", mhz=150),
    Goal(f"{UHD} {FAST_GRADE}", "ecp5", mhz=150),
    Goal(f"{UHD} {MULTIPLIER}", "ecp5", mhz=150),
]

# The paper's Table 2: slices by d.
PAPER_SLICES = {1: 107, 2: 195, 3: 340, 4: 648}

PARTS = [
    "",
    "--control fixed",
    "--smoothing off",
    "--timeout-ms 0",
    "--modes dls",
    "--modes dls,dce,cbcs",
    "--modes dls,dce,hebs",
    "--modes dls,dce,equalize",
    "--modes dls,dce,quality",
    MULTIPLIER,
    "--color rgb101010",
    "--pixels-per-clock 2",
    "--video axis",
    "--control axi-lite",
    "--control wishbone",
    "--drive pwm",
    "--drive pid",
    "--slider on",
    "--slider auto",
    "--ambient on",
    "--brightness on",
    "--controller wishbone",
]

VIDEO_MODES = ["480x272", "640x480@60", "800x480", "720p", "1080p"]
MAX_LATENCY = 8


def area(report: Json) -> tuple[float, str]:
    slices = report["slices_estimate"]
    return (slices, "slices") if slices else (report["logic_cells"], "cells")


def goal_row(goal: Goal, report: Json) -> list[str]:
    if goal.area:
        size, unit = area(report)
        target, met = f"≤ {goal.area} {unit}", size <= goal.area
        measured = f"**{size:g} {unit}**" + (" (estimate)" if unit == "slices" else "")
        measured += f", {report['block_rams']} block RAMs" if report["block_rams"] else ""
    else:
        clock = min(report["clocks"], key=lambda clock: clock["mhz"])
        target, met, rates = f"≥ {goal.mhz} MHz", clock["mhz"] >= goal.mhz, clock["mhz_by_seed"]
        measured = f"**{clock['mhz']:.1f} MHz** ({min(rates):.1f} to {max(rates):.1f})"
    return [code(goal.options), report["device"], goal.reference, target, measured, verdict(met)]


def targets(bench: Bench) -> Pending:
    # The last rows take longest, and a placed core also gives its area.
    for goal in reversed(GOALS):
        if goal.mhz:
            bench.synth(goal.options, goal.target, SEEDS)
    jobs = [bench.synth(goal.options, goal.target, SEEDS if goal.mhz else 0) for goal in GOALS]
    return lambda: table(
        ["Core", "FPGA", "Reference", "Target", "Measured", ""],
        (goal_row(goal, job.result()) for goal, job in zip(GOALS, jobs, strict=True)),
    )


def digits(bench: Bench) -> Pending:
    jobs = {d: bench.synth(PAPER if d == 4 else f"{PAPER} -d {d}", "spartan2") for d in range(1, 7)}

    def row(d: int, report: Json) -> list[object]:
        slices, theirs = report["slices_estimate"], PAPER_SLICES.get(d)
        beside = [theirs, f"{slices / theirs:.0%}"] if theirs else ["", ""]
        return [d, report["luts"], report["flip_flops"], f"{slices:g}", *beside]

    heading = ["d", "LUTs", "Flip-flops", "Slices (estimate)", "The paper's slices", "Ratio"]
    return lambda: table(heading, (row(d, job.result()) for d, job in jobs.items()))


def parts(bench: Bench) -> Pending:
    jobs = {options: bench.synth(options, "ice40", SEEDS) for options in PARTS}

    def row(options: str, report: Json) -> list[object]:
        cells = report["logic_cells"]
        change = f"{cells - jobs[''].result()['logic_cells']:+}".replace("-", "−") if options else ""
        rates = {clock["name"]: f"{clock['mhz']:.0f}" for clock in report["clocks"]}
        return [
            code(options),
            cells,
            change,
            report["block_rams"],
            rates.pop("clk"),
            ", ".join(rates.values()),
        ]

    heading = ["Options", "Logic cells", "Change", "Block RAMs", "`clk`, MHz", "Bus clock, MHz"]
    return lambda: table(heading, (row(options, job.result()) for options, job in jobs.items()))


def blanking(bench: Bench, mode: str) -> int:
    """The clocks that a video mode leaves for a decision, as its LCD controller's datasheet states them."""
    core = bench.folder()
    bench.edls(f"generate --controller wishbone --timing {mode}", "-o", core)
    found = re.search(r"Time for a decision \| (\d+)", (core / "edls.md").read_text(encoding="utf-8"))
    if not found:
        raise Failure(f"the datasheet for {mode} gives no time for a decision")
    return int(found[1])


def timing(bench: Bench) -> Pending:
    def core(options: str) -> Json:
        return bench.edls(f"generate {options}", "-o", bench.folder())

    def latency(options: str) -> list[object]:
        clocks = core(options)["latency"]
        return [code(options), clocks, verdict(clocks <= MAX_LATENCY)]

    def decision(mode: str) -> list[object]:
        room = blanking(bench, mode)
        cores = [core(f"{options} --controller wishbone --timing {mode}") for options in ["", "-d 8", DEEP]]
        needs = [it["decision_clocks"] for it in cores]
        return [mode, *(f"{clocks:,}" for clocks in [room, *needs]), verdict(max(needs) <= room)]

    cores = ["", PAPER, MULTIPLIER, UHD, "--video axis", f"--video axis {MULTIPLIER}"]
    latencies = table(["Core", "Latency, in clocks", f"≤ {MAX_LATENCY}"], map(latency, cores))
    heading = ["Video mode", "Clocks of blanking", "Decision: default", code("-d 8"), code(DEEP), "Fits"]
    decisions = table(heading, map(decision, VIDEO_MODES))
    return lambda: f"{latencies}\n\n{decisions}"
