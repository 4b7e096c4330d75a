"""Markdown tables, and their places on the page."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .tool import Failure


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    head, *body = ("| " + " | ".join(map(str, row)) + " |" for row in [heading, *rows])
    return "\n".join([head, "|" + "---|" * len(heading), *body])


def code(options: str) -> str:
    return f"`{options}`" if options else "Default"


def verdict(met: bool) -> str:
    return "Met" if met else "**Missed**"


def replace(file: Path, text: str) -> None:
    """Writes a file whole or not at all."""
    draft = file.with_name(f".{file.name}.new")
    draft.write_text(text, encoding="utf-8")
    draft.replace(file)


def fill(page: Path, section: str, body: str) -> None:
    """Replaces what stands between a section's markers."""
    start, end = f"<!-- bench: {section} -->\n", "<!-- end -->"
    old = page.read_text(encoding="utf-8")
    text, count = re.subn(f"{start}.*?{end}", lambda _: f"{start}\n{body}\n\n{end}", old, flags=re.DOTALL)
    if count != 1:
        raise Failure(f"{page} needs one '{start.strip()}', followed by '{end}'")
    replace(page, text)
