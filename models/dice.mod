// Nordhaus's DICE-2016R: a planner weighs abatement today against warming tomorrow.
// The model is that of Nordhaus, "Revisiting the social cost of carbon": 100 periods of five years, from 2015.
// Money is in trillions of 2010 dollars a year. A stock carries the date of the period that leaves it,
// so mat in period 1 is the stock of 2020.

var c       (long_name = 'consumption')
    i       (long_name = 'investment')
    k       (long_name = 'capital')
    miu     (long_name = 'share of emissions abated')
    e       (long_name = 'emissions, GtCO2 a year')
    ygross  (long_name = 'gross output')
    y       (long_name = 'output net of damage and abatement')
    mat     (long_name = 'carbon in the atmosphere, GtC')
    mup     (long_name = 'carbon in the upper ocean, GtC')
    mlo     (long_name = 'carbon in the deep ocean, GtC')
    tatm    (long_name = 'warming of the atmosphere, °C')
    tocean  (long_name = 'warming of the deep ocean, °C')
    cca     (long_name = 'fossil carbon burnt so far, GtC');

varexo pop      (long_name = 'population, millions')
       tfp      (long_name = 'productivity')
       sigma    (long_name = 'emissions for each unit of output')
       cost     (long_name = 'cost of full abatement, share of output')
       land     (long_name = 'emissions from land use')
       forcing  (long_name = 'forcing by other gases')
       miu_min miu_max s_min s_max;

parameters cap elasmu prstp gama dk a2 t2xco2 b12 b23 b21 b32 c1 c3 c4 fco22x;
cap    = 12;        // the most warming allowed, °C
elasmu = 1.45;      // elasticity of marginal utility
prstp  = 0.015;     // pure rate of time preference
gama   = 0.3;       // capital's share
dk     = 0.1;       // depreciation in a year
a2     = 0.00236;   // damage at 1 °C, as a share of output
t2xco2 = 3.1;       // warming from a doubling of CO2
fco22x = 3.6813;    // forcing from a doubling of CO2
b12 = 0.12;  b23 = 0.007;  b21 = b12*588/360;  b32 = b23*360/1720;   // flows between the stocks of carbon
c1 = 0.1005;  c3 = 0.088;  c4 = 0.025;                               // flows of heat

model;
  ygross = tfp*(pop/1000)^(1 - gama)*k(-1)^gama;
  y = ygross*(1 - a2*tatm(-1)^2 - cost*miu^2.6);
  [name = 'goods']  c + i = y;
  k = (1 - dk)^5*k(-1) + 5*i;

  [name = 'emissions']  e = sigma*ygross*(1 - miu) + land;
  cca = cca(-1) + (e - land)*5/3.666;
  mat = (1 - b12)*mat(-1) + b21*mup(-1) + e*5/3.666;
  mup = b12*mat(-1) + (1 - b21 - b23)*mup(-1) + b32*mlo(-1);
  mlo = (1 - b32)*mlo(-1) + b23*mup(-1);

  # warming = fco22x*log(mat/588)/log(2) + forcing - fco22x/t2xco2*tatm(-1);
  tatm = tatm(-1) + c1*(warming - c3*(tatm(-1) - tocean(-1)));
  tocean = tocean(-1) + c4*(tatm(-1) - tocean(-1));
end;

planner_objective pop*(((1000*c/pop)^(1 - elasmu) - 1)/(1 - elasmu) - 1);
constraints;
  miu_min <= miu <= miu_max;
  s_min*y <= i <= s_max*y;
  cca <= 6000;
  tatm <= cap;
end;
ramsey_model(planner_discount = (1 + prstp)^(-5));

scenario optimal;  end;
scenario capped;   cap = 2.5;  end;

initval;
  c = 80;  i = 25;  k = 223;  miu = 0.5;  e = 20;  ygross = 105;  y = 105;
  mat = 851;  mup = 460;  mlo = 1740;  tatm = 0.85;  tocean = 0.0068;  cca = 400;
  pop = 7403;  tfp = 5.115;  sigma = 0.35;  cost = 0.07;  miu_max = 1.2;  s_max = 1;
end;
histval;
  k(0) = 223;  mat(0) = 851;  mup(0) = 460;  mlo(0) = 1740;  tatm(0) = 0.85;  tocean(0) = 0.0068;  cca(0) = 400;
end;

n = (0:99)';
population   = 11500*(7403/11500).^((1 - 0.134).^n);
productivity = 5.115*cumprod([1; 1./(1 - 0.076*exp(-0.025*n(1:99)))]);
intensity    = 35.85/(105.5*0.97)*exp(cumsum([0; -0.076*0.999.^(5*n(1:99))]));
// In the last ten periods, saving stays at its long-run rate, so that capital is not eaten up.
saving = (dk + 0.004)/(dk + 0.004*elasmu + prstp)*gama;

shocks;
  var pop;      periods 1:100;   values (population);
  var tfp;      periods 1:100;   values (productivity);
  var sigma;    periods 1:100;   values (intensity);
  var cost;     periods 1:100;   values (550*0.975.^n.*intensity/2600);
  var land;     periods 1:100;   values (2.6*0.885.^n);
  var forcing;  periods 1:100;   values (0.5 + 0.5*min(n + 1, 17)/17);
  // Abatement in 2015 is history, and emissions cannot be negative before 2160.
  var miu_min;  periods 1;       values 0.03;
  var miu_max;  periods 1 2:29;  values 0.03 1;
  var s_min;    periods 91:100;  values (saving);
  var s_max;    periods 91:100;  values (saving);
end;
perfect_foresight_setup(periods = 100);
perfect_foresight_solver;

// The social cost of carbon: the goods that make up for one more ton of CO2.
of_emissions = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_emissions'), 2:end);
of_goods     = oo_.endo_simul(strcmp(M_.endo_names, 'shadow_goods'), 2:end);
scc = -1000*of_emissions./of_goods;
for period = [1 2 4 8]
  fprintf('Social cost of carbon in %d: $%.1f a ton\n', 2010 + 5*period, scc(period));
end
