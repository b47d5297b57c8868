// The extended path, with the shocks of a block, with the file's own, and with draws.
var y x;  varexo e;
model;  x = 0.5*x(-1) + 0.1*x(-2) + e;  y = 0.5*y(+1) + x;  end;
steady;
shocks;  var e;  stderr 0.1;  end;
extended_path(periods = 3, solver_periods = 60);
record
shocks;  var e;  periods 2;  values 1;  end;
options_.ep.innovation_distribution = 'calibrated';
extended_path(periods = 4, solver_periods = 60);
record
[series, oo_] = extended_path([1; 2; 3], 3, [0.2; 0; 0.2], options_, M_, oo_);
record
