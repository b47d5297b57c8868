// Bruce A. Conway and Klaus Reiner Schenk-Hoppé, "(Un)anticipated Technological Change in an Endogenous Growth
// Model", University of Copenhagen, Discussion Paper 04-08 (2004). Numbers in brackets are its equations.
//
// A planner shares capital and skills between goods and education until the technology dies at T. Skills move
// between the two only slowly. Halfway, productivity may fall, and the planner may or may not see it coming.

var K        (long_name = 'physical capital')
    H        (long_name = 'human capital')
    psi      (long_name = 'share of human capital in production')
    C        (long_name = 'consumption')
    phi      (long_name = 'share of physical capital in production')
    Y        (long_name = 'output')
    K_goods  (long_name = 'physical capital in production')
    H_goods  (long_name = 'human capital in production')
    r        (long_name = 'net interest rate in production')
    K_over_H (long_name = 'ratio of physical to human capital')
    C_over_K (long_name = 'ratio of consumption to capital')
    dpsi     (long_name = 'rate of change of psi');
varexo A (long_name = 'productivity');
parameters rho sigma alpha eta B deltaK deltaH bpsi T K0 H0 psi0 low;

// (12)
rho = 0.02;  sigma = 3;  alpha = 0.4;  eta = 0.2;  B = 0.136;  deltaK = 0.05;  deltaH = 0.05;
// (13)
bpsi = 0.05;  T = 50;  K0 = 1;  H0 = 1;  psi0 = 0.5;
// Productivity after the fall.
low = 0.5;

model(continuous);
  // (1)
  Y = A*(phi*K)^alpha*(psi*H)^(1 - alpha);
  dot(K) = Y - C - deltaK*K;
  // (2)
  dot(H) = B*((1 - phi)*K)^eta*((1 - psi)*H)^(1 - eta) - deltaH*H;

  // The series of Appendix A.
  K_goods = phi*K;
  H_goods = psi*H;
  r = alpha*Y/K_goods - deltaK;
  K_over_H = K/H;
  C_over_K = C/K;
  dpsi = dot(psi);
end;

// (4)
planner_objective (C^(1 - sigma) - 1)/(1 - sigma);
terminal_objective ((rho*K)^(1 - sigma) - 1)/(1 - sigma)/rho;

constraints;
  0 <= phi <= 1;
  0 <= psi <= 1;
  // (3)
  -bpsi <= dot(psi) <= bpsi;
  K >= 0;
  C >= 0;
end;

initval;  A = 1;  C = 0.3;  phi = 0.5;  end;
histval;  K(0) = K0;  H(0) = H0;  psi(0) = psi0;  end;

// No action: productivity stays as it is.
scenario N;
end;

// Anticipated: the fall is known from the start.
scenario A;
  shocks;  var A;  periods (T/2):(T);  values (low);  end;
end;

// Not anticipated: the fall comes as a surprise.
scenario NA;
  shocks(learnt_in = T/2);  var A;  periods (T/2):(T);  values (low);  end;
end;

// Not enacted: the fall is announced, and called off when it is due.
scenario NE;
  shocks;  var A;  periods (T/2):(T);  values (low);  end;
  shocks(learnt_in = T/2);  var A;  periods (T/2):(T);  values 1;  end;
end;

optimal_control(horizon = T, discount_rate = rho);
