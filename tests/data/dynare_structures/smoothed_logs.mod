// The smoother under loglinear.
var y x;  varexo e u;
model;  log(x/2) = 0.5*log(x(-1)/2) + 0.1*log(x(-2)/2) + e;  y = x*exp(u);  end;
initval;  x = 2;  y = 2;  end;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.1;  end;
varobs y;
options_.nobs = 5;  options_.nograph = 1;
calib_smoother(datafile = observed, loglinear, filtered_vars);
record
shock_decomposition(parameter_set = calibration, nograph);
record
smoother2histval;
record
stoch_simul(order = 1, irf = 0, nomoments, loglinear);
forecast(periods = 1);
record
