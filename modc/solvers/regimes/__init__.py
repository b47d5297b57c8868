"""OccBin: paths along which constraints switch a linearised model between regimes."""
