// A linear model with an exact solution: x(t) = rho*x(t-1) + (1 - rho)*a, and the price p = x + beta*p(+1).
var x (long_name = 'Stock') p (long_name = 'Price') gap;
varexo a;
parameters rho beta size;
rho = 0.5;  beta = 0.5;  size = 1;

model;
  [name = 'stock']  x = rho*x(-1) + (1 - rho)*a;
  [name = 'price']  p = x + beta*p(+1);
  gap = a - x;
end;

initval;  a = 2;  x = 2;  p = 4;  end;
steady;
check;

scenario rise;  endval;  a = 2 + size;        end;  end;
scenario fall;  endval;  a = sqrt(4 - size);  end;  end;
steady;

perfect_foresight_setup(periods = 60);
perfect_foresight_solver;
