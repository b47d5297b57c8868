"""A checked model's equations as LaTeX, MathML or text, for the report to show."""
