"""Design files and the bundled examples."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from ..analytic import Design, InputError, change_design, parse_design
from ..analytic.files import write_text
from ..analytic.parsing import given_values

EXAMPLES = Path(__file__).parent / "examples"


def example_names() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("*.toml"))


def load_design(source: str | Path, overrides: Mapping[str, Any] | None = None) -> Design:
    """The checked design in a TOML file or a bundled example, with dotted keys overridden."""
    path = Path(source)
    if not path.is_file() and str(source) in example_names():
        path = EXAMPLES / f"{source}.toml"
    if not path.is_file():
        raise InputError(f"There is no file {source}. The examples are {', '.join(example_names())}.")
    design = parse_design(tomllib.loads(path.read_text(encoding="utf-8")))
    return change_design(design, overrides) if overrides else design


def save_design(design: Design, path: Path, comment: str = "") -> None:
    """Write the keys that were given, under a heading comment."""
    heading = "".join(f"# {line}\n" for line in comment.splitlines())
    write_text(path, heading + tomlkit.dumps({"format": design.format} | given_values(design)))
