"""What each drive of the LEDs costs."""

from .hardware import DISPLAY, DISPLAY_ZONES, SEEDS, VIDEO_MHZ
from .page import code, table, verdict
from .tool import Bench, Pending

FOR_ZONES = ["tlc5947", "as3820", "lp5860"]
LINKS = [*FOR_ZONES, "lp8556", "ktz8866"]
MOST_CELLS = 300

# Each core, its target and its drives. Only a small zoned core leaves a link room in the iCE40's block RAM.
CORES = [
    ("", "ice40", ["pwm", "pid", "lp8556", "ktz8866"]),
    (DISPLAY, "ice40", ["ktz8866"]),
    ("--zones 4x4 --resolution 640x480 --clock-mhz 148.5", "ice40", FOR_ZONES),
    (f"{DISPLAY_ZONES} --fpga ecp5", "ecp5", FOR_ZONES),
]


def section(bench: Bench) -> Pending:
    rows = [(core, target, drive) for core, target, drives in CORES for drive in ["", *drives]]
    jobs = {
        (core, drive): bench.synth(f"{core} --drive {drive}" if drive else core, target, SEEDS)
        for core, target, drive in reversed(rows)
    }

    def row(core: str, target: str, drive: str) -> list[object]:
        report, bare = jobs[core, drive].result(), jobs[core, ""].result()
        mhz = report["clocks"][0]["mhz"]
        rate = [f"{mhz:.1f}", verdict(mhz >= VIDEO_MHZ)]
        if not drive:
            return [
                f"{code(core)} on {report['device']}",
                "",
                bare["logic_cells"],
                "",
                bare["block_rams"],
                *rate,
            ]
        cells, rams = (report[key] - bare[key] for key in ["logic_cells", "block_rams"])
        small = verdict(cells <= MOST_CELLS) if drive in LINKS and target == "ice40" else ""
        return ["", code(drive), f"{cells:+}", small, f"{rams:+}", *rate]

    heading = ["Core", "`--drive`", "Logic cells", f"≤ {MOST_CELLS}", "Block RAMs", "MHz", f"≥ {VIDEO_MHZ}"]
    return lambda: table(heading, (row(*it) for it in rows))
