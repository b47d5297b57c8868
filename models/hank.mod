// A one-asset HANK model: sticky prices, and households that choose their hours and save in government bonds.
// It is the model of Auclert, Bardóczy, Rognlie and Straub (2021), "Using the sequence-space Jacobian to solve and
// estimate heterogeneous-agent models", Econometrica 89. A period is a quarter.
heterogeneity_dimension households;
var(heterogeneity = households) c (long_name = 'consumption') n (long_name = 'hours') a (long_name = 'bonds');
varexo(heterogeneity = households) e (long_name = 'skill');

var Y (long_name = 'output') C (long_name = 'consumption') L (long_name = 'labour') w (long_name = 'real wage')
    pi (long_name = 'inflation') i (long_name = 'nominal rate') r (long_name = 'real return')
    dividends taxes m (long_name = 'monetary stance');
varexo easing;

parameters beta effort eis frisch markup kappa phi rate bonds persistence points;
eis = 0.5;  frisch = 0.5;  markup = 1.2;  bonds = 5.6;  rate = 0.005;
kappa = 0.1;   // the slope of the Phillips curve
phi = 1.5;     // the response of the nominal rate to inflation
persistence = 0.61;  points = 150;
beta = 0.98;  effort = 0.8;   // guesses for the calibration

distribution(heterogeneity = households);
  e = rouwenhorst(0.966, 0.5, 7);
  a = grid(0, 150, points);
end;

// Dividends and taxes are shared out in proportion to skill.
model(heterogeneity = households);
  [name = 'saving']  c^(-1/eis) = beta*(1 + r(+1))*c(+1)^(-1/eis) _|_ a >= 0;
  [name = 'hours']   effort*n^(1/frisch) = w*e*c^(-1/eis);
  [name = 'budget']  c + a = (1 + r)*a(-1) + w*e*n + (dividends - taxes)*e;
end;

model;
  Y = L;
  dividends = Y - w*L - markup/(markup - 1)/(2*kappa)*log(1 + pi)^2*Y;
  [name = 'Phillips curve']  log(1 + pi) = kappa*(w - 1/markup) + Y(+1)/Y*log(1 + pi(+1))/(1 + r(+1));
  [name = 'Taylor rule']     i = rate + phi*pi - m;
  1 + r = (1 + i(-1))/(1 + pi);
  m = persistence*m(-1) + easing;
  taxes = r*bonds;
  [name = 'bond market']     SUM(a) = bonds;
  [name = 'labour market']   SUM(e*n) = L;
  C = SUM(c);
end;

initval;
  Y = 1;  C = 1;  L = 1;  w = 1/markup;  i = rate;  r = rate;  dividends = 1 - 1/markup;  taxes = rate*bonds;
end;

// Patience is such that the bonds are held at zero inflation, and the cost of effort such that output is 1.
calibration;
  parameters beta effort;
  pi = 0;
  Y = 1;
end;

shocks;  var easing;  stderr 0.0025;  end;
heterogeneity_solve(truncation_horizon = 300);
heterogeneity_simulate(irf = 20) Y C w pi i r;
