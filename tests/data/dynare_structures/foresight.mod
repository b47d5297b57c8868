// Perfect foresight with one lead and one lag.
var y k;  varexo e g;
parameters rho;
rho = 0.5;
model;  k = rho*k(-1) + e;  y = 0.5*y(+1) + k + g;  end;
initval;  e = 1;  end;
steady;
endval;  e = 2;  end;
options_.steady.maxit = 3;
steady(maxit = 7);
shocks;  var g;  periods 1 2:3;  values 1 0.5;  end;
record
perfect_foresight_setup(periods = 4);
record
perfect_foresight_solver(maxit = 9, tolf = 1e-4, tolx = 1e-3, no_homotopy);
record
check;
record
