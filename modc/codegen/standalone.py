"""Pastes the parts of modc that a generated module reaches into it, so that it runs where modc is not installed."""

from __future__ import annotations

import ast
from pathlib import Path

_ROOT = Path(__file__).parent.parent.parent
_RULE = "# " + "-" * 110


def standalone_source(source: str) -> str:
    pasted: dict[str, str] = {}
    started: set[str] = set()

    def without_imports(text: str) -> str:
        lines = text.split("\n")
        for node in ast.walk(ast.parse(text)):
            module = (node.module or "") if isinstance(node, ast.ImportFrom) else ""
            if isinstance(node, ast.ImportFrom) and module.split(".")[0] in ("modc", "__future__"):
                for line in range(node.lineno - 1, node.end_lineno or node.lineno):
                    lines[line] = "\0"
                if node.col_offset:
                    lines[node.lineno - 1] = " " * node.col_offset + "pass"
                if module != "__future__" and module not in started:
                    started.add(module)
                    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
                    pasted[module] = without_imports(path.read_text(encoding="utf-8"))
        return "\n".join(line for line in lines if line != "\0")

    head, model = without_imports(source).split("import numpy as np\n", 1)
    runtime = "".join(f"\n{_RULE}\n# {module}\n\n{text}\n" for module, text in pasted.items())
    note = "# The parts of modc that solve it come first. Search for 'The model' to pass over them.\n"
    return f"{head}from __future__ import annotations\n\nimport numpy as np\n\n{note}{runtime}\n{_RULE}\n# The model\n{model}"
