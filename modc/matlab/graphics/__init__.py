"""A file's own figures. MATLAB code builds them as a tree of objects, which is recorded as data and drawn later."""
