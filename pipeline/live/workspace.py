"""The folder that the server was started in. It reads and writes nothing outside that."""

import hashlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from threading import Lock

from ...analytic import InputError
from ...analytic.base.files import is_file, write_text
from ..inputs.text_files import read_lines
from ..results.naming import slug

_MOST_LISTED = 200
_SAVING = Lock()


@dataclass(frozen=True)
class Workspace:
    root: Path
    """Resolved."""

    def inside(self, path: Path | str) -> Path:
        """With its links followed. Raises InputError if that leads out."""
        try:
            found = (self.root / path).resolve()
        except (OSError, ValueError, RuntimeError):
            raise InputError(f"{str(path)[:200]!r} is not the name of a file.") from None
        if not found.is_relative_to(self.root):
            raise InputError(
                f"{path} lies outside the folder that `cyclofem serve` was started in. Move it there, or start again."
            )
        return found

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def design_files(self) -> list[str]:
        """Those at most three folders down."""
        found = (path for depth in range(4) for path in sorted(self.root.glob("[!.]*/" * depth + "*.toml")))
        own = (
            path
            for path in found
            if path.name != "pyproject.toml" and path.resolve().is_relative_to(self.root)
        )
        return [self.name_of(path) for path in islice(own, _MOST_LISTED)]

    def output_folder(self, name: str) -> Path:
        folder = self.inside(Path("outputs") / slug(f"live-{name}"))
        for path in folder.rglob("*"):
            if path.is_symlink():
                self.inside(path)
        return folder

    def read(self, name: str) -> tuple[str, str]:
        """A design file's text, and the digest by which `save` knows it again."""
        path = self._design_file(name)
        with _SAVING:
            digest = _digest(path)
            return "\n".join(read_lines(path)), digest

    def save(self, name: str, text: str, digest: str | None) -> str:
        """`digest` is that of the file as it was read, or None for a new one. Returns the new digest."""
        path = self._design_file(name)
        with _SAVING:
            if is_file(path) and digest is None:
                raise InputError(f"{name} exists already. Open it, or save under another name.")
            if is_file(path) and _digest(path) != digest:
                raise InputError(
                    f"{name} has changed since it was opened. Save under another name, or open it again."
                )
            write_text(
                path, text.replace("\n", "\r\n") if is_file(path) and b"\r\n" in path.read_bytes() else text
            )
            return _digest(path)

    def _design_file(self, name: str) -> Path:
        path = self.inside(name)
        if path.suffix.lower() != ".toml":
            raise InputError(f"{name} is no design file: its name must end in .toml.")
        return path


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"Cannot read {path.name}: {error.strerror or error}.") from None
