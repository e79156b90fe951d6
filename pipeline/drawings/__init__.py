"""Dimensioned, toleranced drawings for a shop, as DXF and PDF."""
