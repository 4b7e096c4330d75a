"""Saving and quality of each mode, on the user's photos and clips."""

from .page import table
from .tool import Bench, Json, Pending


def decibels(psnr: float | None) -> str:
    return "Exact" if psnr is None else f"{psnr:.1f} dB"


def row(title: str, measures: Json) -> list[str]:
    shares = [f"{measures[key]:.1%}" for key in ["saving", "clipped"]]
    psnr = [decibels(measures[key]) for key in ["psnr", "psnr_min"]]
    return [title, f"`{measures['mode']}`", *shares, *psnr, f"{measures['ssim']:.3f}"]


def section(bench: Bench) -> Pending:
    sets = [("Photos", bench.photos)] if bench.photos else []
    sets += [(f"`{clip.name}`".replace("|", r"\|"), [clip]) for clip in bench.clips]
    jobs = [(title, bench.pool.submit(bench.edls, "explore --no-area -d 5", *files)) for title, files in sets]

    def text() -> str:
        rows = []
        for title, job in jobs:
            report = job.result()
            first = f"{title}, {report['frame_count']} frames"
            rows += [row("" if index else first, it) for index, it in enumerate(report["rows"])]
        return table(["Input", "Mode", "Saving", "Clipped", "PSNR", "Worst PSNR", "SSIM"], rows)

    return text
