"""Make the gallery's table of US data from the series that statsmodels ships. It needs `pip install statsmodels`."""

from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata

source = macrodata.load_pandas().data
source.index = [f"{year:.0f}Q{quarter:.0f}" for year, quarter in zip(source.year, source.quarter, strict=True)]
table = pd.DataFrame(
    {
        "growth": 400 * np.log(source["realgdp"] / source["pop"]).diff(),
        "inflation": source["infl"],
        "rate": source["tbilrate"],
    }
)
target = Path(__file__).resolve().parents[2] / "models" / "new_keynesian" / "us.csv"
table[1:].round(2).to_csv(target, index_label="date", lineterminator="\n")
