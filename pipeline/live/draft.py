"""A design as the page holds it: the text that was opened, and what was typed since."""

from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import BaseModel, Field
from tomlkit.exceptions import TOMLKitError

from ...analytic import Design, InputError
from ...analytic.design.changes import with_changes
from ..inputs.design_file import design_from
from ..inputs.toml_text import normalised, parse_toml, parse_value
from .fields import TEXT_KEYS
from .workspace import Workspace


class Draft(BaseModel):
    text: str
    file: str | None = None
    """Where the text came from, which the paths in it start at."""
    edits: dict[str, str] = Field(default_factory=dict, max_length=1000)
    """By dotted key, as typed. An empty one leaves the key out."""

    def tables(self) -> dict[str, Any]:
        changes = {key: _typed(text, key) for key, text in self.edits.items()}
        emptied = {key.rpartition(".")[0] for key, value in changes.items() if value is None}
        return _pruned(with_changes(self._opened(), changes), emptied)

    def design(self, workspace: Workspace) -> Design:
        """Raises InputError."""
        folder = Path(self.file or "").parent
        return design_from(self.tables(), lambda _, name: workspace.inside(folder / name))

    def edited_text(self) -> str:
        """With its comments, its order and its spelling of whatever was not edited."""
        tables = self.tables()
        if tables == self._opened():
            return self.text
        with suppress(TOMLKitError):
            document = tomlkit.parse(self.text)
            _update(document, tables)
            if parse_toml((text := tomlkit.dumps(document)).split("\n"), "the design") == tables:
                return text
        raise InputError(
            "The file can be read but is not strict TOML, so an edit would lose its comments. Mend its quotes and "
            "numbers in an editor, and open it again."
        )

    def _opened(self) -> dict[str, Any]:
        return parse_toml(self.text.split("\n"), self.file or "the design")


def _typed(text: str, key: str) -> Any:
    if not text.strip():
        return None
    return normalised(text, key) if key in TEXT_KEYS else parse_value(text, key)


def _pruned(table: Mapping[str, Any], emptied: set[str], prefix: str = "") -> dict[str, Any]:
    """Without the keys that were cleared, and the tables that this left empty."""
    kept = {}
    for key, value in table.items():
        if isinstance(value, dict):
            value = _pruned(value, emptied, f"{prefix}{key}.")
            if not value and any(f"{name}.".startswith(f"{prefix}{key}.") for name in emptied):
                continue
        if value is not None:
            kept[key] = value
    return kept


def _update(written: MutableMapping[str, Any], wanted: Mapping[str, Any]) -> None:
    spelt = {key.strip().lower(): key for key in written}
    for key in spelt.keys() - wanted.keys():
        del written[spelt[key]]
    for key, value in wanted.items():
        old = written.get(spelt.get(key, key))
        if isinstance(value, dict) and isinstance(old, MutableMapping):
            _update(old, value)
        elif old is None or normalised(getattr(old, "unwrap", lambda old=old: old)(), key) != value:
            written[spelt.get(key, key)] = value
