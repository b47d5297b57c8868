// models/accolley.mod with (B.1d) as the paper prints it. (B.1c), (B.1d) and (B.1e) are then redundant
// in the last period: the stacked Jacobian is singular, though the system is consistent.

var c0        (long_name = 'Consumption of the young')
    c1        (long_name = 'Consumption of the mature')
    c2        (long_name = 'Consumption of the retired')
    e0        (long_name = 'Time in education')
    l0        (long_name = 'Labour of the young')
    l1        (long_name = 'Labour of the mature')
    h1        (long_name = 'Human capital of the mature')
    a1        (long_name = 'Assets of the mature')
    a2        (long_name = 'Assets of the retired')
    transfer  (long_name = 'Educational transfer')
    y         (long_name = 'Output')
    k         (long_name = 'Physical capital')
    h         (long_name = 'Effective labour')
    w         (long_name = 'Wage')
    r         (long_name = 'Interest rate');

varexo f      (long_name = 'Tuition rate')
       psi    (long_name = 'Ability to learn');

// h1 is left out on purpose: the model has one stable root, and no stable path if h1 cannot jump.
predetermined_variables a1 a2;

parameters n gamma rho sigma phi x alpha nu f0 psi0 shock;

// Table 4.1, whose two columns are swapped for sigma and psi.
n     = 0.027;  // population growth
gamma = 0.79;   // share of their knowledge that parents hand down
rho   = 0.107;  // time preference
sigma = 4.333;  // weight of leisure
phi   = 0.379;  // parents' selfishness
x     = 0.03;   // technical progress
alpha = 0.309;  // capital's share
nu    = 1;      // gross growth of human capital
psi0  = 1.201;

f0    = 0.002145472781264374;  // not printed in the paper: it gives h1 = 1
shock = 0.01;

model;
  # growth = nu*exp(x);
  // The cost of an hour of study, in hours of the student's own wage, now and next period.
  # study_cost      = 1 + (1 + n)/gamma*f/(w*h1);
  # study_cost_next = 1 + (1 + n)/gamma*f(+1)/(w(+1)*h1(+1));

  [name = 'B.1a leisure of the young']
  sigma*c0 = gamma/(1 + n)*w*h1*(1 - e0 - l0);

  [name = 'B.1b leisure of the mature']
  sigma*c1 = w*h1*(1 - l1);

  [name = 'B.1c saving of the young']
  (1 + r(+1))*c0 = (1 + rho)*growth*c1(+1);

  [name = 'B.1d saving of the mature']
  (1 + r(+1))*c1 = (1 + rho)*growth*c2(+1);

  [name = 'B.1e altruism']
  c1 = (1 + phi)*c0;

  // Dated forward, as in (A.2f): it is the choice of today's students.
  [name = 'B.1f education']
  gamma*(l0(+1) + study_cost_next*e0(+1)) + l1(+1)
    = (1 + r(+1))/(exp(x)*psi)*w/w(+1)*study_cost - gamma/psi(+1)*study_cost_next;

  [name = 'B.1g human capital']
  (1 + psi*e0)*gamma/(1 + n)*h1 = nu*h1(+1);

  [name = 'B.1h budget of the young']
  gamma/(1 + n)*w*l0*h1 + transfer - c0 - f*e0 = growth*a1(+1);

  [name = 'B.1i budget of the mature']
  w*l1*h1 + (1 + r)*a1 - c1 - (1 + n)*transfer = growth*a2(+1);

  [name = 'B.1j budget of the retired']
  c2 = (1 + r)*a2;

  [name = 'B.1k production']
  y = k^alpha*h^(1 - alpha);

  [name = 'B.1l demand for capital']
  1 + r = alpha*y/k;

  [name = 'B.1m demand for labour']
  w = (1 - alpha)*y/h;

  [name = 'B.1n capital market']
  k = a1/(1 + n) + a2/(1 + n)^2;

  [name = 'B.1o labour market']
  h = (gamma*l0 + l1)*h1/(1 + n);
end;

initval;
  f = f0;  psi = psi0;
  c0 = 0.04;  c1 = 0.05;  c2 = 0.07;  e0 = 0.25;  l0 = 0.12;  l1 = 0.33;  h1 = 1;
  a1 = -0.004;  a2 = 0.045;  transfer = 0.004;  y = 0.2;  k = 0.04;  h = 0.41;  w = 0.33;  r = 0.57;
end;
steady;
check;

scenario tuition;  endval;  f = f0*(1 + shock);      end;  end;
scenario ability;  endval;  psi = psi0*(1 + shock);  end;  end;
steady;

perfect_foresight_setup(periods = 10);
perfect_foresight_solver;
