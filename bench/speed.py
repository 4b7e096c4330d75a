"""Time and memory of edls itself."""

import statistics
import time
from pathlib import Path
from typing import NamedTuple

from .page import code, table, verdict
from .tool import Bench, Pending, ffmpeg, run

PIXELS = 1920 * 1080
SHORT, LONG = 3, 30


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(bench: Bench, runs: int, options: str, *paths: str | Path) -> Cost:
    """The medians of whole runs of a command."""
    costs, memory = [], bench.folder() / "kilobytes"
    for _ in range(runs):
        start = time.perf_counter()
        # A child of this process would count the interpreter's memory as its own.
        run("time", "-f", "%M", "-o", memory, bench.program, *options.split(), "--json", *paths)
        costs.append(Cost(time.perf_counter() - start, int(memory.read_text(encoding="ascii")) / 1024))
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def clip(bench: Bench) -> Path:
    """The built-in scene, scrolling, as 4:2:0 Y4M."""
    file, scene = bench.folder() / "clip.y4m", bench.scene("1920x1080")
    ffmpeg("-loop", "1", "-i", scene, "-vf", "scroll=h=0.01,format=yuv420p", "-frames:v", str(LONG), file)
    return file


def measure(bench: Bench) -> str:
    rates, growth, film = [], [], clip(bench)
    for options in ["generate", "generate --video axis --control axi-lite"]:
        ms = statistics.median(1000 * cost(bench, 1, options, "-o", bench.folder()).seconds for _ in range(9))
        rates.append([code(options), "< 50 ms", f"{ms:.0f} ms", verdict(ms < 50)])
    for options, goal, per_frame, unit in [
        ("simulate", 10, PIXELS / 1e6, "million pixels a second"),
        ("simulate --video axis", 10, PIXELS / 1e6, "million pixels a second"),
        ("apply", 60, 1, "frames a second"),
        ("apply -o FILE.y4m", 60, 1, "frames a second"),
    ]:
        command, _, output = options.partition(" -o ")
        paths: list[str | Path] = [film, "-o", film.with_name(output)] if output else [film]
        # This one fills the caches.
        cost(bench, 1, f"{command} --frames 1", *paths)
        short, long = (cost(bench, 3, f"{command} --frames {frames}", *paths) for frames in [SHORT, LONG])
        rate = LONG * per_frame / long.seconds
        rates.append([code(options), f"≥ {goal} {unit}", f"{rate:.1f}", verdict(rate >= goal)])
        linear = all(large <= LONG / SHORT * small for small, large in zip(short, long, strict=True))
        cells = [f"{it.seconds:.2f} s, {it.megabytes:.0f} MiB" for it in [short, long]]
        growth.append([code(options), *cells, verdict(linear)])
    first = table(["Command", "Target", "Measured", ""], rates)
    second = table(["Command", f"{SHORT} frames", f"{LONG} frames", "Linear or better"], growth)
    return f"{first}\n\n{second}"


def section(bench: Bench) -> Pending:
    """Starts no job: it measures when its text is asked for, which is once all others have ended."""
    return lambda: measure(bench)
