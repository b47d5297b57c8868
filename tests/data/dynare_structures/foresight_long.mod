// Perfect foresight with long leads and lags.
var y k;  varexo e g;
model;
  k = 0.5*k(-1) + 0.2*k(-3) + e + 0.1*e(-2);
  y = 0.5*y(+3) + k + g(+2);
end;
initval;  e = 1;  end;
steady;
histval;  k(0) = 1;  k(-1) = 2;  k(-2) = 3;  e(0) = 4;  e(-1) = 5;  end;
shocks;  var g;  periods 3:4;  values 0.5;  var e;  periods 1;  values 2;  end;
perfect_foresight_setup(periods = 5);
record
perfect_foresight_solver;
record
oo_.endo_simul(8, 1) = 7;  % k(-2)
oo_.endo_simul(9, 1) = 8;  % e(0), which the first row of oo_.exo_simul does not set
oo_.exo_simul([1 3], :) = 3;
oo_.exo_simul(end, 2) = 3;
oo_.endo_simul([1 4 5], end) = [9; 10; 11];
perfect_foresight_solver;
record
M_.endo_histval([2 7 10]) = [6; 5; 4];
M_.det_shocks(1).value = 1.5;
perfect_foresight_setup;
perfect_foresight_solver;
record
