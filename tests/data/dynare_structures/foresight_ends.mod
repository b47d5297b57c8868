// A permanent change with long leads and lags.
var y k;  varexo e;
model;  k = 0.5*k(-2) + e(-1);  y = 0.5*y(+2) + k + e(+1);  end;
initval;  e = 1;  end;
steady;
endval;  e = 2;  end;
steady;
simul(periods = 4);
record
