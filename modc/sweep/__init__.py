"""Many solves of one model: the points, their order, the workers, the journal, the table and its plot."""
