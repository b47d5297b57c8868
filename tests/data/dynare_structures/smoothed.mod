// All that the smoother leaves, its decompositions, and simulations from its state.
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
options_.nograph = 1;  options_.no_graph.plot_shock_decomposition = 1;
calib_smoother(datafile = observed, first_obs = 8);
record
options_.smoothed_state_uncertainty = 1;  options_.nobs = 6;
calib_smoother(datafile = observed, filtered_vars, filter_step_ahead = [1 3], filter_covariance) x;
record
shock_decomposition(parameter_set = calibration, nograph) y;
record
shock_decomposition(parameter_set = calibration, nograph, init_state = 1, first_obs = 3, nobs = 4) y;
initial_condition_decomposition y;
record
smoother2histval(period = 3);
record
stoch_simul(order = 1, irf = 0, nomoments);
forecast(periods = 1);
record
smoother2histval(invars = (y z), outvars = (z p));
record
smoother2histval;
record
estimated_params;  rho, beta_pdf, 0.4, 0.1;  stderr e, inv_gamma_pdf, 0.7, 0.2;  end;
options_.plot_priors = 0;
shock_decomposition(parameter_set = prior_mean, nograph, init_state = 0) y;
record
calib_smoother(datafile = observed, parameter_set = prior_mode);
record
