// A posterior mode with a trend and an error of measurement, and what follows it.
var y z x p;  varexo e u;  parameters rho mu g;
rho = 0.5;  mu = 2;  g = 0.05;
model;
  y = mu + x + u + 0.3*u(-1);
  z = 1 + 0.6*x(-1) + 0.1*p;
  x = rho*x(-1) + 0.2*x(-2) + e;
  p = 0.5*p(+1) + x;
end;
steady_state_model;  x = 0;  p = 0;  y = mu;  z = 1;  end;
shocks;  var e;  stderr 0.5;  var u;  stderr 0.3;  end;
varobs z y;
shocks; var z; stderr 0.4; end;
observation_trends;  y (g);  end;
estimated_params;
  rho, beta_pdf, 0.5, 0.1;
  stderr z, inv_gamma_pdf, 0.4, 0.2;
  stderr e, inv_gamma_pdf, 0.5, 0.2;
  corr e, u, normal_pdf, 0, 0.2;
  mu, normal_pdf, 2.3, 0.5;
end;
estimation(datafile = observed, first_obs = 2, mh_replic = 0, nograph, plot_priors = 0, nobs = 10, forecast = 3) y x;
record
shock_decomposition(nograph) y;
record
