// Commitment, with multipliers that are not zero and a process that the planner cannot move.
var p x u;  varexo e;
model;  u = 0.5*u(-1) + e;  p = 0.9*p(+1) + 0.2*log(x) + u;  end;
shocks;  var e;  stderr 0.1;  end;
planner_objective -p^2 - 0.3*(x - 1.5)^2;
initval;  p = 0.1;  x = 1.3;  end;
ramsey_model(planner_discount = 0.95);
record
stoch_simul(order = 1, irf = 2, ar = 1, nograph);
record
steady(tolf = 1e-12);
check;
record
stoch_simul(order = 2, irf = 0) x MULT_2 MULT_1;
evaluate_planner_objective;
record
M = M_;
M.Sigma_e = 0.04;
[info, oo_] = stoch_simul(M, options_, oo_, {'MULT_2'; 'p'});
record
