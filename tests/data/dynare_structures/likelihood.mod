// Maximum likelihood on data without their means, with correlated errors of measurement.
var y z x p;  varexo e u;  parameters rho mu g;
rho = 0.5;  mu = 2;  g = 0.05;
model;
  y = x + u + 0.3*u(-1);
  z = 0.6*x(-1) + 0.1*p;
  x = rho*x(-1) + 0.2*x(-2) + e;
  p = 0.5*p(+1) + x;
end;
steady_state_model;  x = 0;  p = 0;  y = 0;  z = 0;  end;
shocks;  var e;  stderr 0.5;  var u;  stderr 0.3;  end;
varobs z y;
shocks; var z; stderr 0.4; end;
shocks;  var y;  stderr 0.2;  corr z, y = 0.1;  end;
estimated_params;  rho, 0.4, -0.7, 0.75;  stderr z, 0.4, 0.01, 2;  corr z, y, 0.1, -0.9, 0.9;  stderr e, 0.5, 0.01, 2;  end;
estimation(datafile = observed, prefilter = 1, nograph, forecast = 2) y z;
record
smoother2histval(period = 2);
record
