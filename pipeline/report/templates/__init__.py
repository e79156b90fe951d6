"""The HTML, style and script of every report."""
