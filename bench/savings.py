"""Saving and quality, on the user's photos and clips."""

from concurrent.futures import Future
from functools import cache
from pathlib import Path

from .hardware import DISPLAY, DISPLAY_ZONES, PAPER, SEEDS, ZONES
from .page import code, table
from .tool import Bench, Json, Pending

FLOOR = 40
MODES = [f"--mode {mode}" for mode in ["dce", "cbcs", "hebs", "equalize", "quality"]]
# Each with the part that suits it.
PRESETS = [(DISPLAY, "ice40"), (DISPLAY_ZONES, "ecp5"), ("", "ice40"), (PAPER, "spartan2")]


def decibels(psnr: float | None) -> str:
    return "Exact" if psnr is None else f"{psnr:.1f} dB"


@cache
def apply(bench: Bench, options: str, *files: Path) -> Future[Json]:
    return bench.pool.submit(bench.edls, f"apply {options}", *files)


def photos(bench: Bench) -> Pending:
    cores = [DISPLAY, f"{DISPLAY} --color rgb565", DISPLAY_ZONES, ZONES, "", *MODES]
    jobs = {options: apply(bench, options, *bench.photos) for options in cores}

    def row(options: str, it: Json) -> list[str]:
        quality = [*(decibels(it[key]) for key in ["psnr", "psnr_min"]), f"{it['ssim']:.3f}"]
        return [code(options), f"{it['saving']:.1%}", *quality, f"{it['hue_shift']:.0f}°"]

    heading = [f"{len(bench.photos)} photos", "Saving", "PSNR", "Worst PSNR", "SSIM", "Hue shift"]
    return lambda: table(heading, (row(options, job.result()) for options, job in jobs.items()))


def clip(bench: Bench, file: Path) -> Pending:
    floored = [DISPLAY, DISPLAY_ZONES, ZONES]
    cores = [*floored, "", "--smoothing scene"]

    def play(options: str) -> Future[Json]:
        return apply(bench, f"{options} --refresh-hz 60", file)

    smooth = [play(f"{it} --measure-every 1" if it in floored else it) for it in cores]
    raw = [play(f"{it.replace('--smoothing scene', '')} --smoothing off") for it in cores]

    def row(options: str, it: Json, unsmoothed: Json) -> list[str]:
        good = [(frame["psnr"] or FLOOR) >= FLOOR for frame in it["frames"] if "ssim" in frame]
        kept = f"{it['saving'] / unsmoothed['saving']:.0%}" if unsmoothed["saving"] else ""
        return [code(options), f"{it['saving']:.1%}", kept, f"{sum(good) / len(good):.1%}" if good else ""]

    heading = [f"`{file.name}`".replace("|", r"\|"), "Saving", "Kept", f"Frames at {FLOOR} dB"]
    return lambda: table(
        heading, map(row, cores, *([job.result() for job in jobs] for jobs in [smooth, raw]))
    )


def section(bench: Bench) -> Pending:
    tables = [*([photos(bench)] if bench.photos else []), *(clip(bench, file) for file in bench.clips)]
    return lambda: "\n\n".join(pending() for pending in tables)


def presets(bench: Bench) -> Pending:
    """The table that the README repeats."""

    def start(options: str, target: str) -> tuple[str, Future[Json], Future[Json]]:
        suited = f"{options} --fpga ecp5" if target == "ecp5" else options
        seeds = 0 if target == "spartan2" else SEEDS
        return options, apply(bench, options, *bench.photos), bench.synth(suited, target, seeds)

    def row(options: str, seen: Json, made: Json) -> list[str]:
        family, slices = made["device"].split()[0], made["slices_estimate"]
        size = f"{made['logic_cells']} {family} cells, {made['block_rams']} block RAMs"
        logic = f"{slices:g} {family} slices (estimate)" if slices else size
        rate = "".join(f"{clock['mhz']:.0f} MHz" for clock in made["clocks"])
        return [code(options), f"{seen['saving']:.1%}", decibels(seen["psnr_min"]), logic, rate]

    jobs = [start(*preset) for preset in PRESETS]
    heading = ["Core", "Saving on photos", "Worst photo", "Logic", "Clock"]
    return lambda: table(heading, (row(it, seen.result(), made.result()) for it, seen, made in jobs))
