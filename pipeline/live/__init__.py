"""The live page: a server on loopback, and the plain JavaScript that it serves."""
