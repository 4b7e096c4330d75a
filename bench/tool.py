"""Runs edls and the programs around it."""

import hashlib
import json
import shlex
import subprocess
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

ROOT = Path(__file__).parent.parent
# The result of each synthesis, under the hash of all that went into it. Deleting the folder measures afresh.
KEPT = ROOT / "build/bench"

Json = dict[str, Any]
# A section starts its jobs, and returns what waits for them and gives its Markdown.
Pending = Callable[[], str]


class Failure(Exception):
    """A cause that the user can act on."""


def run(*command: str | Path) -> str:
    """What a program prints."""
    words = [str(word) for word in command]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode:
        raise Failure(f"{shlex.join(words)} failed:\n{done.stderr}")
    return done.stdout or done.stderr


def ffmpeg(*arguments: str | Path) -> None:
    run("ffmpeg", "-v", "error", *arguments)


@dataclass(eq=False)
class Bench:
    """What the sections share."""

    program: Path
    scratch: Path
    pool: ThreadPoolExecutor
    photos: list[Path]
    clips: list[Path]
    tools_of: Callable[[str], str]
    _synthesized: dict[tuple[str, str, int], Future[Json]] = field(default_factory=dict)

    def folder(self) -> Path:
        return Path(mkdtemp(dir=self.scratch))

    def edls(self, options: str, *paths: str | Path) -> Json:
        report: Json = json.loads(run(self.program, *options.split(), "--json", *paths))
        return report

    def synth(self, options: str, target: str, seeds: int = 0) -> Future[Json]:
        """Starts a synthesis, unless an earlier one has its answer."""
        for (known_options, known_target, known_seeds), job in self._synthesized.items():
            if (known_options, known_target) == (options, target) and seeds in (0, known_seeds):
                return job
        job = self.pool.submit(self._synth, options, target, seeds)
        self._synthesized[options, target, seeds] = job
        return job

    def _synth(self, options: str, target: str, seeds: int) -> Json:
        """Runs a synthesis, unless the same Verilog has been through the same flow."""
        core = self.folder()
        generated = self.edls(f"generate {options}", "-o", core)
        flow = f"--target {target} --seeds {seeds}"
        key = hashlib.sha256(
            f"{flow} {self.tools_of(target.split()[0])} {generated['config']['clock-mhz']}".encode()
        )
        for file in [
            *sorted(core.glob("*.v")),
            *sorted(ROOT.glob("src/synth/*.rs")),
            ROOT / "templates/timing_harness.v",
        ]:
            key.update(file.read_bytes())
        kept = KEPT / f"{key.hexdigest()[:32]}.json"
        if not kept.exists():
            KEPT.mkdir(parents=True, exist_ok=True)
            draft = kept.with_suffix(f".{core.name}")
            draft.write_text(
                json.dumps(self.edls(f"synth {options} {flow}", "-o", self.folder())), encoding="utf-8"
            )
            draft.replace(kept)
        report: Json = json.loads(kept.read_text(encoding="utf-8"))
        return report

    def scene(self, size: str) -> Path:
        """The built-in scene, as a file."""
        picture = self.folder() / "scene.png"
        self.edls(f"apply --mode off --resolution {size}", "-o", picture)
        return picture
