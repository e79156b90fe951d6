"""Arguments and options that several commands share."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ...analytic import Design

DesignArgument = Annotated[
    str, typer.Argument(metavar="DESIGN", help="A TOML design file or the name of a bundled example.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in cycloid.width_mm=10. Repeatable."),
]
FolderOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Output folder. Default: outputs/<name>.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]


def read_design(source: str, settings: list[str] | None) -> Design:
    """The design that DESIGN and --set describe."""
    from ..design_file import load_design

    pairs = (setting.partition("=") for setting in settings or ())
    return load_design(source, {key: tomllib.loads(f"v={value}")["v"] for key, _, value in pairs})
