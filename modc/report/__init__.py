"""The last stage: results as terminal tables, CSV, plots and HTML."""
