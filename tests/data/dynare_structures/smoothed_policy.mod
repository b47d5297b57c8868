// The smoother with a planner's multipliers.
var y z x;  varexo e u;  parameters beta;
beta = 0.9;
model;
  z = beta*z(+1) + 0.3*y + x;
  x = 0.5*x(-1) + e + u;
end;
shocks;  var e;  stderr 0.5;  var u;  stderr 0.2;  end;
planner_objective -(z^2 + 0.5*y^2);
ramsey_model(planner_discount = 0.9);
varobs z;
options_.nobs = 4;
calib_smoother(datafile = observed);
shock_decomposition(nograph);
smoother2histval;
record
