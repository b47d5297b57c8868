"""Households with income risk, or with endless lives: policies on a grid, and a histogram moved by lotteries."""
