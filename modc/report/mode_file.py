"""The mode as the file NAME_mode.mat, which the option mode_file loads in modc and in Dynare."""

from __future__ import annotations

import io
from pathlib import Path

from scipy.io import savemat

from modc.core.files import write_atomically
from modc.estimation.results import Estimation
from modc.estimation.saved_mode import mode_variables


def save_mode(estimation: Estimation, path: Path) -> Path:
    stream = io.BytesIO()
    savemat(stream, mode_variables(estimation, estimation.measured))
    write_atomically(path, stream.getvalue())
    return path
