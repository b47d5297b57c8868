"""The one table of the fields of M_, oo_ and options_. Each file but `kinds` and `access` holds a topic of it.

Two rules hold for every field, and `access` enforces them:

1. A field that modc shows has Dynare's value, shape and order, and lasts as long as it does in Dynare.
2. A write takes effect as in Dynare, or stops the next command that it would have changed.

A topic has `FIELDS`, by their whole names. It may have `NEWS`: for a command's name, or for the class of a record that
a command leaves, the function that brings its fields up to date. A new topic is listed in `access.TOPICS`.
"""
