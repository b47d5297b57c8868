// Commitment under perfect foresight.
var p x;  varexo e;
model;  p = 0.9*p(+1) + 0.2*x + e;  end;
planner_objective p^2 + 0.3*(x - 1)^2;
ramsey_model(planner_discount = 0.95);
steady;
shocks;  var e;  periods 1;  values 0.1;  end;
perfect_foresight_setup(periods = 4);
perfect_foresight_solver;
record
