// An expectation, a long lead and a unit root, at the starting values of an estimation.
var y z x;  varexo e u;  parameters rho;
rho = 0.5;
model;
  x = rho*x(-1) + e;
  y = 0.3*y(+2) + x + 0.5*expectation(-1)(x);
  z = z(-1) + u + 0.1*x;
end;
steady_state_model;  x = 0;  y = 0;  z = 0;  end;
shocks;  var e;  stderr 0.5;  var u;  stderr 0.2;  end;
varobs y z;
estimated_params;  rho, beta_pdf, 0.4, 0.1;  end;
options_.diffuse_filter = 1;
estimation(datafile = observed, nobs = 4, mode_compute = 0, mh_replic = 0, smoother, nograph, plot_priors = 0) y;
record
smoother2histval;
stoch_simul(order = 1, irf = 0, nomoments);
forecast(periods = 1);
record
