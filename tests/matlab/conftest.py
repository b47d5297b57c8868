import pytest

import modc


@pytest.fixture
def write(tmp_path):
    """Saves a model as m.mod with the files beside it, and gives its path."""

    def save(model, files=()):
        for name, content in {"m.mod": model, **dict(files)}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "m.mod"

    return save


@pytest.fixture
def solve_with(write):
    """The scenario of a model with files beside it."""
    return lambda model, files=(), **parameters: modc.load(write(model, files)).solve(parameters)["baseline"]
