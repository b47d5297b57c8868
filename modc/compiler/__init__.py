"""From the text of a model file to a Python module: syntax, model, symbolic, codegen."""
