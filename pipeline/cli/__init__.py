"""The cyclofem command. Each command's module imports its heavy libraries only when it runs."""

import sys

import typer

app = typer.Typer(
    help="CAD, 3D contact finite elements and design calculations for cycloid drives and RV reducers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _root() -> None:
    pass


def main() -> None:
    """Exit with 0 when done, 2 on bad input and 1 when a computation fails."""
    try:
        app()
    except (ValueError, RuntimeError) as error:
        from ...analytic import InputError, SolveError

        if not isinstance(error, InputError | SolveError):
            raise
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
