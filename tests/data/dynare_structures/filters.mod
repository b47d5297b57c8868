// Filters, the spectrum, measurement errors, and a solve that fails.
var y x z;  varexo e u;
parameters rho;
rho = 0.5;
model;  x = rho*x(-1) + e;  y = 0.5*y(+1) + x + u;  z = 0.3*z(-1) + x(-1);  end;
varobs y x;
shocks;  var e;  stderr 0.1;  var u;  stderr 0.2;  var x;  stderr 0.1;  end;
stoch_simul(order = 1, irf = 2, ar = 1, nograph, conditional_variance_decomposition = 2) z y x;
record
forecast(periods = 1) x z;
record
rho = 1.5;
stoch_simul(order = 1, periods = 0, noprint) x;
code = info(1);
record
rho = 0.6;
stoch_simul(order = 1, irf = 0, spectral_density, hp_ngrid = 16, nodecomposition) x z;
record
stoch_simul(order = 1, hp_filter = 100) x z;
record
options_.hp_filter = 0;
stoch_simul(order = 1, bandpass_filter = [3 9]) y;
record
stoch_simul(order = 1, ar = 0, bandpass_filter) y;
record
options_.bandpass.indicator = 0;
options_.nodecomposition = 0;
stoch_simul(order = 1, ar = 1) y x;
record
