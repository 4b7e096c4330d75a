"""Counts the bits that change in one frame, from a waveform of the Verilog."""

import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .page import table
from .tool import Bench, Pending, ffmpeg

CORES = {"Default core": "--resolution 1920x1080", "Paper preset": "--preset paper --resolution 640x480"}
WIDTH, HEIGHT = 144, 96
# Smoothing holds for 8 frames, so the last of these is dimmed. With an even number, its data pins are
# still in blanking, and those of the frame before carry junk.
FRAMES = 12
PHASES = ["active", "decision", "idle"]


@dataclass
class Frame:
    """Clocks by phase, and toggles by phase and signal."""

    clocks: Counter[str] = field(default_factory=Counter)
    toggles: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))


def inputs(core: Path, module: str, scope: str = "") -> Iterator[str]:
    """The path of every input port in and below a module."""
    text = (core / f"{module}.v").read_text(encoding="utf-8")
    for port in re.findall(r"^\s*input +wire +(?:\[\S+\] +)?(\w+)", text, re.MULTILINE):
        yield scope + port
    for child, instance in re.findall(r"^\s*(\w+) (u_\w+) \(", text, re.MULTILINE):
        yield from inputs(core, child, f"{scope}{instance}.")


def read_names(lines: Iterator[str]) -> dict[str, list[str]]:
    """Each VCD code's paths below the top module. One net has one code, however many ports it passes."""
    names, scopes = defaultdict(list), []
    for line in lines:
        match line.split():
            case ["$scope", _, scope, _]:
                scopes.append(scope)
            case ["$upscope", _]:
                scopes.pop()
            case ["$var", _, _, code, name, *_] if len(scopes) > 1:
                names[code].append(".".join([*scopes[2:], name]))
            case ["$enddefinitions", _]:
                break
    return names


def count(lines: Iterator[str], codes: dict[str, str], latency: int) -> tuple[list[Frame], dict[str, int]]:
    """The frames, each from its first pixel to the next one's, and a hash of each code's waveform."""
    clk, de, vsync, busy = (codes[name] for name in ["clk", "in_de", "in_vsync", "busy"])
    values: dict[str, int] = {}
    hashes: dict[str, int] = defaultdict(int)
    changes: list[tuple[str, int]] = []
    frames, ended, since_pixel, was_busy, edge = [Frame()], True, latency + 1, 0, False
    for line in lines:
        if line[0] in "b01":
            bits, code = line[1:].split() if line[0] == "b" else (line[0], line[1:].strip())
            value = int(bits, 2)
            changes.append((code, (value ^ values.get(code, value)).bit_count()))
            values[code] = value
            edge |= code == clk and value == 1
            ended |= code == vsync
        elif line[0] == "#" and edge:
            if values[de] and ended:
                frames.append(Frame())
                ended = False
            since_pixel = 0 if values[de] else since_pixel + 1
            phase = "active" if since_pixel <= latency else "decision" if values[busy] | was_busy else "idle"
            frames[-1].clocks[phase] += 1
            toggles = frames[-1].toggles[phase]
            for code, flipped in changes:
                toggles[code] += flipped
                hashes[code] = hash((hashes[code], line, values[code]))
            changes, was_busy, edge = [], values[busy], False
    return frames, hashes


def measure(bench: Bench, options: str, clip: Path) -> list[Frame]:
    """The clip's last two frames, with each net under the path of what drives it."""
    core = bench.folder()
    generated = bench.edls(f"generate {options}", "-o", core)
    waveform, driven = core / "wave.vcd", set(inputs(core, generated["top"]))
    bench.edls(f"simulate {options}", "--trace", waveform, clip)
    with waveform.open(encoding="ascii") as lines:
        names = read_names(lines)
        codes = {path: code for code, paths in names.items() for path in paths}
        frames, hashes = count(lines, codes, generated["latency"])
    waveform.unlink()
    nets = defaultdict(list)
    for path, code in codes.items():
        nets[hashes[code]].append(path)
    drivers = {
        codes[paths[0]]: max(paths, key=lambda path: (path not in driven, path.count(".")))
        for paths in nets.values()
        if not any(path in driven and "." not in path for path in paths)
    }
    for frame in frames[-2:]:
        for phase, toggles in frame.toggles.items():
            frame.toggles[phase] = Counter({path: toggles[code] for code, path in drivers.items()})
    return frames[-2:]


def block(path: str) -> str:
    scopes = [scope.removeprefix("u_") for scope in path.split(".")[:-1]]
    scopes = [scope for scope in scopes if not scope.startswith("lane_")]
    return "top" if not scopes else "channels" if scopes[0] in ("r", "g", "b") else scopes[0]


def rates(frame: Frame) -> list[str]:
    counts = [(frame.toggles[phase].total(), frame.clocks[phase]) for phase in PHASES]
    counts.append((sum(toggles for toggles, _ in counts), frame.clocks.total()))
    return [f"{toggles / max(clocks, 1):.1f}" for toggles, clocks in counts]


def render(title: str, noisy: Frame, frame: Frame) -> str:
    blocks: dict[str, Counter[str]] = defaultdict(Counter)
    for phase, toggles in frame.toggles.items():
        for path, flipped in toggles.items():
            blocks[block(path)][phase] += flipped
    total: Counter[str] = sum(blocks.values(), Counter())
    rows = [(f"`{name}`", by) for name, by in blocks.items() if by.total()]
    rows.sort(key=lambda row: -row[1].total())
    rows += [("**All toggles**", total), ("Clocks", frame.clocks)]
    cells = [[name, *(f"{by[phase]:,}" for phase in PHASES), f"{by.total():,}"] for name, by in rows]
    cells += [["Toggles a clock", *rates(frame)], ["The same, with junk on idle pins", *rates(noisy)]]
    return table([title, "Active pixels", "Decision", "Idle blanking", "Frame"], cells)


def still_clip(bench: Bench) -> Path:
    clip = bench.folder()
    photo = bench.photos[0] if bench.photos else bench.scene(f"{WIDTH}x{HEIGHT}")
    ffmpeg("-i", photo, "-s", f"{WIDTH}x{HEIGHT}", "-frames:v", "1", "-pix_fmt", "rgb24", clip / "0.png")
    for index in range(1, FRAMES):
        shutil.copy(clip / "0.png", clip / f"{index}.png")
    return clip


def section(bench: Bench) -> Pending:
    clip = still_clip(bench)
    jobs = {title: bench.pool.submit(measure, bench, options, clip) for title, options in CORES.items()}
    picture = f"`{bench.photos[0].name}`" if bench.photos else "the built-in scene"
    caption = f"Frame {FRAMES} of a clip that holds {picture}, at {WIDTH}×{HEIGHT}:"
    return lambda: "\n\n".join([caption, *(render(title, *job.result()) for title, job in jobs.items())])
