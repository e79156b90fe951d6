"""Cholesky factors of sparse matrices that share a pattern, condensed onto their last unknowns."""
