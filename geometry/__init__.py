"""CadQuery solids of the drive, and their export."""
