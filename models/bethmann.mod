// Dirk Bethmann, "The open-loop solution of the Uzawa-Lucas Model of Endogenous Growth with N agents",
// Humboldt-Universität zu Berlin, CASE Papers 2004,42. Numbers in brackets are its equations.
//
// Each of N players divides time between work and school, and all gain from the average level of schooling.
// This is one player's problem, in the stationary variables of (9). N = 1 is the planner, and a large N the market.

var x (long_name = 'physical capital per unit of effective human capital')
    q (long_name = 'consumption per unit of effective human capital')
    u (long_name = 'share of time in production')
    g (long_name = 'growth rate of effective human capital');
parameters A B rho alpha gamma N start;

// (19)
A = 1;  B = 0.1;  rho = 0.05;  alpha = 1/3;
// The external effect of human capital, and the number of players.
gamma = 0.25;  N = 2;
// Capital at the start of `scarce`, as a share of its steady state. `abundant` starts from the inverse.
start = 0.5;

model(continuous);
  // (10)
  dot(x) = A*x^alpha*u^(1 - alpha) - q - g*x;
  g = B*((1 - alpha + gamma/N)*(1 - u) + gamma*(1 - 1/N)*(1 - others(u)))/(1 - alpha);
end;

// (1). The log of consumption is log(q) plus all growth so far, and growth today adds to it for ever.
planner_objective log(q) + g/rho;

// (2)
constraints;  0 <= u <= 1;  end;

initval;  x = 2;  q = 0.5;  u = 0.5;  end;

scenario scarce;    histval;  x(0) = start*steady_state(x);  end;  end;
scenario abundant;  histval;  x(0) = steady_state(x)/start;  end;  end;

saddle_path(horizon = 60, discount_rate = rho);
