"""Print Aiyagari's Table II beside modc's interest rates, with Tauchen's chain and with Rouwenhorst's."""

from itertools import product
from pathlib import Path

import numpy as np
from scipy.stats import norm

import modc

TEXT = (Path(__file__).resolve().parents[2] / "models" / "aiyagari.mod").read_text(encoding="utf-8")
RISK_AVERSIONS = (1, 3, 5)
#: The net return to capital in percent, by the deviation and the persistence of log earnings.
TABLE_II = {
    (0.2, 0.0): (4.1666, 4.1456, 4.0858),
    (0.2, 0.3): (4.1365, 4.0432, 3.9054),
    (0.2, 0.6): (4.0912, 3.8767, 3.5857),
    (0.2, 0.9): (3.9305, 3.2903, 2.5260),
    (0.4, 0.0): (4.0649, 3.7816, 3.4177),
    (0.4, 0.3): (3.9554, 3.4188, 2.8032),
    (0.4, 0.6): (3.7567, 2.7835, 1.8070),
    (0.4, 0.9): (3.3054, 1.2894, -0.3456),
}


def with_tauchens_chain(sigma: float, rho: float) -> tuple[modc.Model, float]:
    """Seven states over three deviations each way. Also the deviation of log earnings that the chain really has."""
    logs = sigma * np.arange(-3, 4)
    borders = np.concatenate([[-np.inf], logs[:-1] + sigma / 2, [np.inf]])
    transition = np.diff(norm.cdf(borders, rho * logs[:, None], sigma * np.sqrt(1 - rho**2)))
    shares = np.linalg.matrix_power(transition, 4096)[0]
    values = np.exp(logs) / (shares @ np.exp(logs))
    rows = "; ".join(", ".join(map(repr, row)) for row in transition.tolist())
    model = modc.loads(TEXT.replace("rouwenhorst(rho, sigma, 7)", f"markov({values.tolist()}, [{rows}])"))
    return model, float(np.sqrt(shares @ logs**2))


def rate(model: modc.Model, **parameters: float) -> float:
    return 100 * model.solve(parameters, scenarios=["steady"])["steady"].steady_state["r"]


if __name__ == "__main__":
    as_shipped = modc.loads(TEXT)
    for (sigma, rho), (column, mu) in product(TABLE_II, enumerate(RISK_AVERSIONS)):
        tauchen, deviation = with_tauchens_chain(sigma, rho)
        rates = TABLE_II[sigma, rho][column], rate(tauchen, mu=mu), rate(as_shipped, sigma=sigma, rho=rho, mu=mu)
        print(f"| {sigma} | {rho} | {mu} | " + " | ".join(f"{each:.2f}" for each in rates) + f" | {deviation:.3f} |")
