// Aiyagari's economy: households save against income risk, which pushes the interest rate below their impatience.
// S. Rao Aiyagari (1994), "Uninsured idiosyncratic risk and aggregate saving", Quarterly Journal of Economics 109.
// The first steady state is an entry of his Table II. Then capital income is taxed, and the revenue is handed back.
heterogeneity_dimension households;
var(heterogeneity = households) c (long_name = 'consumption') a (long_name = 'assets');
varexo(heterogeneity = households) e (long_name = 'labour endowment');

var K (long_name = 'capital') Y (long_name = 'output') C (long_name = 'consumption') r (long_name = 'interest rate')
    w (long_name = 'wage') transfer saving (long_name = 'saving rate');
varexo tax (long_name = 'tax on capital income');

parameters alpha delta beta mu rho sigma new_tax points;
alpha = 0.36;  delta = 0.08;  beta = 0.96;
mu = 3;        // risk aversion
rho = 0.9;     // the persistence of log earnings
sigma = 0.4;   // and their standard deviation
new_tax = 0.2;  points = 300;

distribution(heterogeneity = households);
  e = rouwenhorst(rho, sigma, 7);
  a = grid(0, 200, points);
end;

model(heterogeneity = households);
  [name = 'saving']  c^(-mu) = beta*(1 + (1 - tax(+1))*r(+1))*c(+1)^(-mu) _|_ a >= 0;
  [name = 'budget']  c + a = (1 + (1 - tax)*r)*a(-1) + w*e + transfer;
end;

// Stating the utility gives the winners and losers of a reform. With mu = 1 it is the logarithm.
welfare(discount = beta) (mu == 1)*log(c) + (c^(1 - mu) - 1)/(1 - mu + (mu == 1));

model;
  Y = K(-1)^alpha;
  r = alpha*Y/K(-1) - delta;
  w = (1 - alpha)*Y;
  transfer = tax*r*K(-1);
  saving = 1 - C/Y;
  K = SUM(a);
  C = SUM(c);
end;

initval;  tax = 0;  K = 6;  end;
steady;

scenario steady;
end;

scenario capital_tax;
  endval;  tax = new_tax;  end;
  steady;
  perfect_foresight_setup(periods = 200);
  perfect_foresight_solver;
end;
