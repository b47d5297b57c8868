"""Reads the statements about households, and leaves an aggregate model in which each SUM is a variable."""
