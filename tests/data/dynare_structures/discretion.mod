// Discretion.
var p x u;  varexo e;
model(linear);  p = 0.9*p(+1) + 0.2*x + u;  u = 0.5*u(-1) + e;  end;
shocks;  var e;  stderr 0.1;  end;
planner_objective p^2 + 0.3*x^2;
initval;  p = 1;  end;
discretionary_policy(instruments = (x), planner_discount = 0.95, irf = 2, ar = 1, nograph, discretionary_tol = 1e-14);
record
