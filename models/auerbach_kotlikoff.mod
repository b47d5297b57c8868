// Pension reform in an ageing population, with 80 overlapping generations. The economy is of Auerbach and Kotlikoff's
// kind, and its numbers are stylised. A period is a year, and aggregates are per person aged 21.
heterogeneity_dimension households(ages = 21:100);
var(heterogeneity = households)
  c (long_name = 'consumption') a (long_name = 'assets') hours (long_name = 'share of time at work');
var Y (long_name = 'output') K (long_name = 'capital') L (long_name = 'effective labour') C (long_name = 'total consumption')
  r (long_name = 'interest rate') w (long_name = 'wage') tau (long_name = 'contribution rate') pension
  bequest left (long_name = 'assets of those who die') dependency (long_name = 'pensioners per person of working age');
varexo n (long_name = 'growth of the entering cohort') retire (long_name = 'pension age')
  replacement (long_name = 'pension over average earnings');
parameters alpha delta beta gamma theta;
alpha = 0.33;  delta = 0.06;  beta = 0.99;  gamma = 2;  theta = 0.4;

// Gompertz's law, with death rates that fall by 1% a year. The table has a column for each tenth year.
profiles(heterogeneity = households, datafile = 'auerbach_kotlikoff/mortality.csv') mortality;
distribution(heterogeneity = households);
  survival = 1 - mortality;
  growth = n;
end;

model(heterogeneity = households);
  # skill = exp(0.04*(age - 21) - 0.0007*(age - 21)^2);
  # curvature = theta*(1 - gamma) - 1;
  # leisure_power = (1 - theta)*(1 - gamma);
  [name = 'saving']
  c^curvature*(1 - hours)^leisure_power = beta*survival*(1 + r(+1))*c(+1)^curvature*(1 - hours(+1))^leisure_power
    _|_ a >= 0;
  [name = 'work']  (1 - theta)/theta*c/(1 - hours) = (1 - tau)*w*skill _|_ hours >= 0;
  [name = 'work', when = 'age >= retire']  hours = 0;
  [name = 'budget']  c + a = (1 + r)*a(-1) + (1 - tau)*w*skill*hours + (age >= retire)*pension + bequest;
end;

model;
  # k = K(-1)/(1 + n);
  Y = k^alpha*L^(1 - alpha);
  r = alpha*Y/k - delta;
  w = (1 - alpha)*Y/L;
  pension = replacement*w*L/SUM(age < retire);
  [name = 'pay as you go']  tau*w*L = pension*SUM(age >= retire);
  [name = 'bequests']  bequest*SUM(1) = (1 + r)*left(-1)/(1 + n);
  K = SUM(a);
  L = SUM(skill*hours);
  C = SUM(c);
  left = SUM((1 - survival)*a);
  dependency = SUM(age >= retire)/SUM(age < retire);
end;

welfare(discount = beta, consumption = c) (c^theta*(1 - hours)^(1 - theta))^(1 - gamma)/(1 - gamma);

// 2025: patience is such that capital is three times output.
initval;  n = 0.008;  retire = 65;  replacement = 0.45;  K = 90;  L = 18;  end;
calibration;  parameters beta;  K/(1 + n) = 3*Y;  end;

// From 2026 on, the entering cohort stops growing and lives get longer. In each scenario that is a surprise.
scenario higher_contributions;
  endval;  n = 0;  end;
end;
scenario later_retirement;
  endval;  n = 0;  retire = 69;  end;
  shocks;  var retire;  periods 1:5 6:10 11:15 16:20;  values 65 66 67 68;  end;
end;
scenario lower_pensions;
  endval;  n = 0;  replacement = 0.33;  end;
  shocks;  var replacement;  periods 1:5 6:10 11:15 16:20;  values 0.45 0.42 0.39 0.36;  end;
end;
steady;
perfect_foresight_setup(periods = 200, first_simulation_period = 2026Y);
perfect_foresight_solver;
