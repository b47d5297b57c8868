"""Stage 4: the text of the generated module, and its cache."""
