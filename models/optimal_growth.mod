// The Ramsey planner of "Optimal Growth Model: Summary": choose the saving rate to maximise discounted utility.
// The file states the objective and the constraints; modc derives the conditions (modc check --conditions).
// Period 1 is the paper's t = 0. For the growth that its Table 1 switches off: --set gA=0.015 --set lg=0.0268

@#ifndef PERIODS
  @#define PERIODS = 600
@#endif

var Y (long_name = 'output')
    C (long_name = 'consumption')
    I (long_name = 'investment')
    s (long_name = 'saving rate')
    K (long_name = 'capital, end of period')
    A (long_name = 'productivity, next period')
    g (long_name = 'growth of productivity, next period')
    L (long_name = 'population, next period');
predetermined_variables K A g L;

parameters Delta  (long_name = 'years in a period')
           alpha  (long_name = 'capital share')
           delta  (long_name = 'depreciation rate')
           rho    (long_name = 'rate of time preference')
           gamma  (long_name = 'relative risk aversion')
           K0     (long_name = 'initial capital')
           gA     (long_name = 'initial growth of productivity')
           deltaA (long_name = 'decline of that growth')
           Linf   (long_name = 'population in the long run')
           lg     (long_name = 'convergence of population')
           A_end  (long_name = 'productivity at the horizon')
           L_end  (long_name = 'population at the horizon');

// Table 1
Delta = 1;  alpha = 0.3;  delta = 0.06;  rho = 0.015;  gamma = 2;  K0 = 3;
gA = 0;  deltaA = 0.005;  Linf = 10500;  lg = 0;

// After the horizon, productivity and population stay where their laws have taken them.
t = 0:(@{PERIODS} - 1);
A_reached = 1/prod(1 - gA*exp(-deltaA*Delta*t));
A_end = A_reached;
L_end = Linf^(1 - (1 - lg)^@{PERIODS});

model;
  [name = 'output']       Y = A*K^alpha*L^(1 - alpha);
  [name = 'consumption']  C = (1 - s)*Y;
  [name = 'investment']   I = s*Y;
  [name = 'capital']      K(+1) = (1 - delta)^Delta*K + Delta*I;

  // Here g is gA*exp(-deltaA*Delta*t).
  [dynamic]  A(+1) = A/(1 - g);
  [dynamic]  g(+1) = g*exp(-deltaA*Delta);
  [dynamic]  L(+1) = L*(Linf/L)^lg;
  [static]   A = A_end;
  [static]   g = 0;
  [static]   L = L_end;

  // CRRA utility of consumption per head; at gamma = 1 it is the log.
  # is_log = gamma == 1;
  # utility = is_log*log(C/L) + (1 - is_log)*((C/L)^(1 - gamma) - 1)/(1 - gamma + is_log);
end;

planner_objective L*utility;
constraints;  0 <= s <= 1;  end;
ramsey_model(planner_discount = (1 + rho)^(-Delta));

initval;
  A = A_end;  L = L_end;  s = 0.25;
  K = 7*L*A^(1/(1 - alpha));  Y = A*K^alpha*L^(1 - alpha);  C = (1 - s)*Y;  I = s*Y;
end;
steady;

histval;  K(0) = K0;  A(0) = 1;  g(0) = gA;  L(0) = 1;  end;

perfect_foresight_setup(periods = @{PERIODS});
perfect_foresight_solver;
