"""Households that differ by age or by luck, and the economy that they make up."""
