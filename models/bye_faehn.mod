// Innovation and absorptive capacity in a small open economy.
// Source: Brita Bye and Taran Fæhn (2021), "The role of human capital in structural change and
// growth in an open economy: Innovative and absorptive capacity effects", The World Economy.
// Equation numbers are the paper's. Its continuous time becomes years here.
//
// The paper's input-output table is unpublished. This model is calibrated to a STYLISED one, in
// bye_faehn/table.inc, so its results show the paper's mechanisms and are not estimates for Norway.
//
// Period 0 is the base year: the table, as a stationary state. Growth starts in period 1 and fades
// out around year 100, as in Appendix C. Where it leaves the patents, the productivities and the
// foreign debt depends on the path, so terminal conditions stand in for a final steady state.
//
// Quantities are in base-year values. Prices are 1 in the base year, and relative to world prices.

@#ifndef YEARS
  @#define YEARS = 160
@#endif

// -D INFERRED chooses a second calibration, whose unpublished inputs are fitted to the paper's Table 2.
@#ifndef INFERRED
  @#define INFERRED = false
@#endif

// Growth fades out in a straight line between these years (assumed; the paper says about 100).
@#define fade_starts = 90
@#define fade_ends = 110
@#if YEARS <= fade_ends
  @#error "YEARS must be above " + (string) fade_ends + ": the terminal conditions need growth to have ended"
@#endif

@#include "bye_faehn/table.inc"
@#include "bye_faehn/table_checks.inc"
@#include "bye_faehn/parameters.inc"
@#if INFERRED
  @#include "bye_faehn/inferred.inc"
@#endif
@#include "bye_faehn/shares.inc"
@#include "bye_faehn/variables.inc"

model;
@#include "bye_faehn/trends.inc"
@#include "bye_faehn/inputs.inc"
@#include "bye_faehn/final_goods.inc"
@#include "bye_faehn/innovation.inc"
@#include "bye_faehn/absorption.inc"
@#include "bye_faehn/markets.inc"
@#include "bye_faehn/budgets.inc"
end;

terminal_conditions;
  // No capital gains are left.
  PJ(+1) = PJ;
  PH_VAR(+1) = PH_VAR;
  PR(+1) = PR;
  survival(+1) = survival;

  // No Ponzi game: from here on, the consumer spends what is left after interest on the debt.
  PC*C0*N*(mu(+1)*world_prices*PC)^(-sigma_d)*(1 + vat) = income - r*debt;
end;

@#include "bye_faehn/base_year.inc"

// The two base-year numbers that neither the table nor the paper gives directly.
calibration;
  parameters debt0 capital_loss0;
  C = C0;
  XR = XR0;
end;

shocks;
  var started;  periods 1:@{YEARS};  values 1;
  var growth;  periods 1:@{fade_starts};  values (growth_on);
end;
@#for year in fade_starts + 1:fade_ends - 1
shocks;  var growth;  periods @{year};  values (growth_on*@{(fade_ends - year)/(fade_ends - fade_starts)});  end;
@#endfor

// Section 3. With --set reform=0, each of the last three scenarios gives its own benchmark.
scenario benchmark;
end;

@#for name in ["main", "sensitivity1", "sensitivity2"]
scenario @{name};
  shocks;  var educated;  periods 1:@{YEARS};  values (reform);  end;
end;
@#endfor

scenario sensitivity1;
  human_capital_absorbs = 0;
end;

// Footnote 14 gives the two ends; the straight line between them is assumed.
scenario sensitivity2;
@#for year in 1:fade_ends
  shocks;  var boost;  periods @{year};
    values (first_boost + (last_boost - first_boost)*@{(year - 1)/(fade_ends - 1)});
  end;
@#endfor
end;

// Table 2's note: the discounted value of consumption.
welfare(discount = 1/(1 + r)) C;

perfect_foresight_setup(periods = @{YEARS});
perfect_foresight_solver;

@#include "bye_faehn/targets.inc"
@#if INFERRED
  @#include "bye_faehn/inferred_targets.inc"
@#endif
