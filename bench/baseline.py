"""Measures again the areas that tests/synth.rs holds the cores to."""

import json
from pathlib import Path

from .hardware import area
from .tool import Bench, Pending

FILE = Path(__file__).with_name("baseline.json")


def section(bench: Bench) -> Pending:
    cores = json.loads(FILE.read_text(encoding="utf-8"))
    jobs = [bench.synth(core["options"], core["target"]) for core in cores]

    def text() -> str:
        fresh = [core | {"area": area(job.result())[0]} for core, job in zip(cores, jobs, strict=True)]
        return json.dumps(fresh, indent=2) + "\n"

    return text
