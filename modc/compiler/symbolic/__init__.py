"""Stage 3: derivatives and optimality conditions. All use of SymPy is here."""
