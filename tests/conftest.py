import pytest
from hypothesis import HealthCheck, settings

import modc
from modc.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--refresh-golden", action="store_true", help="rewrite generated/ and tests/golden/")


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MODC_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def solve():
    """The first scenario of a model given as text."""
    return lambda text, **parameters: next(iter(modc.loads(text).solve(parameters).values()))


@pytest.fixture
def fails(solve):
    """The error of a model given as text."""

    def run(text, kind=modc.ModelError, **parameters):
        with pytest.raises(kind) as caught:
            solve(text, **parameters)
        return caught.value

    return run


@pytest.fixture
def cli(capsys):
    """The exit status, standard output and standard error of the command."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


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
