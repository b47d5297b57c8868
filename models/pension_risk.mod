// A pension reform with income risk: sixty generations, whose pensions are cut by a quarter, step by step.
// Earnings are risky, and the pension is the same for all. Aggregates are per newborn.
heterogeneity_dimension households(ages = 21:80);
var(heterogeneity = households) c (long_name = 'consumption') a (long_name = 'assets');
varexo(heterogeneity = households) e (long_name = 'productivity');

var K (long_name = 'capital') L (long_name = 'labour') Y (long_name = 'output') C (long_name = 'consumption')
    r (long_name = 'interest rate') w (long_name = 'wage') tau (long_name = 'contribution rate')
    replacement (long_name = 'pension next to the wage') bequest left (long_name = 'assets of those who die');
varexo goal (long_name = 'replacement rate in the long run');

parameters alpha delta beta gamma rho sigma retire n new_goal points;
alpha = 0.33;  delta = 0.06;  beta = 0.98;  gamma = 2;  retire = 65;  n = 0.005;
rho = 0.95;    // the persistence of log productivity
sigma = 0.5;   // and its standard deviation
new_goal = 0.45;  points = 100;

distribution(heterogeneity = households);
  e = rouwenhorst(rho, sigma, 5);
  a = grid(0, 100, points);
  survival = 1 - 0.0005*exp(0.085*(age - 20));
  growth = n;
end;

model(heterogeneity = households);
  # skill = (age < retire)*exp(0.04*(age - 20) - 0.0007*(age - 20)^2);
  [name = 'saving']  c^(-gamma) = beta*survival*(1 + r(+1))*c(+1)^(-gamma) _|_ a >= 0;
  [name = 'budget']  c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*e + (age >= retire)*replacement*w + bequest;
end;

welfare(discount = beta) c^(1 - gamma)/(1 - gamma);

model;
  # k = K(-1)/(1 + n);
  Y = k^alpha*L^(1 - alpha);
  r = alpha*Y/k - delta;
  w = (1 - alpha)*Y/L;
  [name = 'phasing in']  replacement = 0.75*replacement(-1) + 0.25*goal;
  [name = 'pensions']    tau*L = replacement*SUM(age >= retire);
  [name = 'bequests']    bequest*SUM(1) = (1 + r)*left(-1)/(1 + n);
  K = SUM(a);
  L = SUM(skill*e);
  C = SUM(c);
  left = SUM((1 - survival)*a);
end;

initval;  goal = 0.6;  K = 300;  L = 55;  tau = 0.1;  end;
steady;
endval;  goal = new_goal;  end;
steady;
perfect_foresight_setup(periods = 150);
perfect_foresight_solver;
