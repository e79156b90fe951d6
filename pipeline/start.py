"""What each of our own processes does first."""

import gc


def collect_seldom() -> None:
    """At its usual pace, the garbage collector takes a fifth of the time that the libraries need to load."""
    gc.set_threshold(50_000)
