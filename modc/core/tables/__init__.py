"""The one reader of tables: `sheets` finds a file's cells, and `table` its header, numbers and dates."""
