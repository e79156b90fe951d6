"""Finite-element contact between a disk and the pin ring."""
