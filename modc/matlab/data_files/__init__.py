"""MATLAB's values from the bytes of a file: saved variables in three formats, text tables and workbooks."""
