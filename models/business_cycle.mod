// A real business-cycle model with shocks to productivity and to government purchases. A period is a quarter.

var y (long_name = 'output')
    c (long_name = 'consumption')
    i (long_name = 'investment')
    n (long_name = 'hours')
    k (long_name = 'capital at the end of the quarter')
    r (long_name = 'safe interest rate, % a year')
    z (long_name = 'log productivity')
    g (long_name = 'government purchases')
    // The responses and moments of 100 times a log read as percentages.
    log_y (long_name = 'output, %')      log_c (long_name = 'consumption, %')
    log_i (long_name = 'investment, %')  log_n (long_name = 'hours, %');

varexo e_z (long_name = 'productivity') e_g (long_name = 'government purchases');

parameters alpha beta delta rho_z rho_g g_share hours psi g_bar;
alpha = 1/3;     // capital's share
beta = 0.99;
delta = 0.025;
rho_z = 0.979;
rho_g = 0.95;
g_share = 0.2;   // of output, in the steady state
hours = 0.2;     // of the time endowment, in the steady state

model;
  // Utility is log(c) + psi*log(1 - n). An equation holds in expectation, so no operator is written.
  [name = 'saving']        1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
  [name = 'safe bond']     1/c = beta/c(+1)*(1 + r/400);
  [name = 'hours']         psi*c/(1 - n) = (1 - alpha)*y/n;
  // Today's output uses the capital chosen last quarter, which makes k(-1) a state.
  [name = 'production']    y = exp(z)*k(-1)^alpha*n^(1 - alpha);
  [name = 'capital']       k = (1 - delta)*k(-1) + i;
  [name = 'resources']     y = c + i + g;
  [name = 'productivity']  z = rho_z*z(-1) + e_z;
  [name = 'purchases']     log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g;
  log_y = 100*log(y);
  log_c = 100*log(c);
  log_i = 100*log(i);
  log_n = 100*log(n);
end;

// The steady state in closed form. It also sets psi and g_bar to meet the two targets.
steady_state_model;
  n = hours;
  k = n*(alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
  y = k^alpha*n^(1 - alpha);
  i = delta*k;
  g_bar = g_share*y;
  g = g_bar;
  c = y - i - g;
  psi = (1 - alpha)*y/n*(1 - n)/c;
  r = 400*(1/beta - 1);
  z = 0;
  log_y = 100*log(y);
  log_c = 100*log(c);
  log_i = 100*log(i);
  log_n = 100*log(n);
end;

shocks;
  var e_z; stderr 0.0072;
  var e_g; stderr 0.01;
end;

scenario persistent;
end;

// With shocks that fade sooner, households feel less rich, and save and work more of a windfall.
scenario transitory;
  rho_z = 0.8;
  rho_g = 0.8;
end;

// Responses over ten years, and the moments of the cycle that Hodrick and Prescott's filter leaves.
stoch_simul(order = 1, irf = 40, hp_filter = 1600) log_y log_c log_i log_n r;
