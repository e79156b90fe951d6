"""Bundled design files."""
