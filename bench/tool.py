"""Runs edls and the programs around it."""

import json
import shlex
import subprocess
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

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


@dataclass
class Bench:
    """What the sections share."""

    program: Path
    scratch: Path
    pool: ThreadPoolExecutor
    photos: list[Path]
    clips: list[Path]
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
        command = f"synth {options} --target {target} --seeds {seeds}"
        job = self.pool.submit(lambda: self.edls(command, "-o", self.folder()))
        self._synthesized[options, target, seeds] = job
        return job

    def scene(self, size: str) -> Path:
        """The built-in scene, as a file."""
        picture = self.folder() / "scene.png"
        self.edls(f"apply --mode off --resolution {size}", "-o", picture)
        return picture
