// A small New Keynesian model, estimated on US output, inflation and interest rates. A period is a quarter.
// The data are in the public domain. They come from the Federal Reserve Bank of St. Louis, by way of statsmodels.

var gap (long_name = 'output gap, %')
    pi (long_name = 'underlying inflation, % a quarter from its mean')
    i (long_name = 'interest rate, % a quarter from its mean')
    wanted (long_name = 'the rate that the rule asks for')
    d (long_name = 'demand')
    u (long_name = 'pressure of costs')
    growth (long_name = 'growth of GDP per head, % a year')
    inflation (long_name = 'CPI inflation, % a year')
    rate (long_name = 'Treasury bill rate, % a year');

varexo demand costs policy supply
       transitory (long_name = 'passing changes in prices');

parameters beta sigma habit kappa rho_i phi_pi phi_gap rho_d rho_u mean_growth mean_inflation mean_real_rate floor;
beta = 0.995;
sigma = 2;       // the inverse of the elasticity of intertemporal substitution
floor = 0.125;   // the lowest interest rate, % a year

model(linear);
  [name = 'spending']
  gap = (gap(+1) + habit*gap(-1))/(1 + habit) - (1 - habit)/(1 + habit)*(i - pi(+1) - d)/sigma;
  [name = 'prices']
  pi = beta*pi(+1) + kappa*gap + u;
  [name = 'policy rule']
  wanted = rho_i*i(-1) + (1 - rho_i)*(phi_pi*pi + phi_gap*gap) + policy;
  [name = 'interest rate', relax = 'lower_bound']  i = wanted;
  [name = 'interest rate', bind = 'lower_bound']   rate = floor;
  d = rho_d*d(-1) + demand;
  u = rho_u*u(-1) + costs;

  // What is observed. Potential output is a random walk, whose steps are the shocks to supply.
  growth = mean_growth + 4*(gap - gap(-1) + supply);
  inflation = mean_inflation + 4*(pi + transitory);
  rate = mean_inflation + mean_real_rate + 4*i;
end;

occbin_constraints;
  name 'lower_bound'; bind mean_inflation + mean_real_rate + 4*wanted < floor;
end;

// The rate reached its floor only at the very end of the sample, so the estimation takes the linear model.
options_.occbin.likelihood.status = false;
options_.occbin.smoother.status = false;

varobs growth inflation rate;

estimated_params;
  habit, beta_pdf, 0.5, 0.15;
  kappa, gamma_pdf, 0.05, 0.03;
  rho_i, beta_pdf, 0.75, 0.1;
  phi_pi, normal_pdf, 1.5, 0.25;
  phi_gap, gamma_pdf, 0.25, 0.1;
  rho_d, beta_pdf, 0.7, 0.15;
  rho_u, beta_pdf, 0.5, 0.15;
  mean_growth, normal_pdf, 2, 0.5;
  mean_inflation, normal_pdf, 3, 0.5;
  mean_real_rate, normal_pdf, 2, 0.5;
  stderr demand, gamma_pdf, 0.3, 0.15;
  stderr costs, gamma_pdf, 0.1, 0.05;
  stderr policy, gamma_pdf, 0.15, 0.075;
  stderr supply, gamma_pdf, 0.5, 0.25;
  stderr transitory, gamma_pdf, 0.5, 0.25;
end;

estimation(datafile = 'new_keynesian/us.csv', first_obs = 1984Q1, nobs = 100,
           posterior_sampling_method = 'nuts', mh_replic = 1000, mh_drop = 0.3, sub_draws = 400,
           bayesian_irf, irf = 20, smoother, forecast = 12) gap growth inflation rate;
shock_decomposition gap rate;

// Two forecasts from the end of 2008. In the first, surprises in policy hold the rate at its floor for two years.
conditional_forecast_paths;  var rate;  periods 1:8;  values (floor);  end;
conditional_forecast(controlled_varexo = (policy), periods = 16);
plot_conditional_forecast gap growth inflation rate;

// In the second, everyone foresees the floor.
smoother2histval;
occbin_solver(from_histval, simul_periods = 16);
occbin_graph gap growth inflation rate;
