"""Draw the figures of Conway and Schenk-Hoppé's Appendix A, and print the four utilities."""

from pathlib import Path

from matplotlib.figure import Figure

import modc

ROOT = Path(__file__).resolve().parents[2]
PANELS = {
    "C": "Consumption, $C$",
    "H_goods": r"Human capital in production, $\psi H$",
    "K_goods": r"Physical capital in production, $\phi K$",
    "r": "Net interest rate in production",
    "dpsi": r"Change of the share in production, $d\psi/dt$",
    "psi": r"Share of human capital in production, $\psi$",
    "K_over_H": "Capital-labour ratio, $K/H$",
    "C_over_K": "Consumption-capital ratio, $C/K$",
    "H": "Human capital, $H$",
}
STYLES = {"N": "-", "A": "-", "NA": "--", "NE": "--"}

results = modc.load(ROOT / "models" / "conway.mod").solve()
figure = Figure(figsize=(11, 8.5), layout="constrained")
for axes, (name, title) in zip(figure.subplots(3, 3, sharex=True).flat, PANELS.items(), strict=True):
    for scenario, style in STYLES.items():
        path = results[scenario].path
        axes.plot(path.time, path[name], style, linewidth=1.3, label=scenario)
    axes.set_title(title, fontsize=10)
figure.supxlabel("Years", fontsize=10)
figure.axes[0].legend(frameon=False)
figure.savefig(ROOT / "docs" / "figures" / "conway.png", dpi=90)

for scenario in ("N", "NE", "A", "NA"):
    path = results[scenario].path
    print(
        f"{scenario:3}{path.objective:10.4f}",
        {text: [[round(t, 1) for t in spell] for spell in spells] for text, spells in path.binding.items()},
    )
