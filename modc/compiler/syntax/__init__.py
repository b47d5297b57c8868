"""Stage 1: bytes to statements, by decoding, macro expansion and parsing."""
