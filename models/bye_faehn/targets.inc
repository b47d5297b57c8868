// The paper's facts about its benchmark (section 2.3 and Appendix C), in percent a year. No result is a target.
// Averages are over years 1 to 80, taken at the middle of each decade.

@#define middles = 5:10:75
@#define in_year(name, t) = name + "(" + (string) t + ")"

// Patents raise productivity through love of variety, and by spreading output over more firms.
// Like absorption, the gain counts relative to mainland GDP.
@#define innovation = "0"
@#for t in middles
  @#define capital = "0"
  @#for j in goods
    @#define capital = capital + " + " + in_year("KV_" + j, t)
  @#endfor
  @#define variety = in_year("PKV", t) + "*(" + capital + ")/(sigma_KV - 1)"
  @#define spreading = in_year("c_VAR", t) + "*" + in_year("VF_VAR", t) + "/" + in_year("tau_VAR", t) + "*(1 - s)/s"
  @#define offshore_inputs = in_year("P_ENE", t) + "*E0_OFF"
  @#for i in materials
    @#define offshore_inputs = offshore_inputs + " + " + in_year("P_" + i, t) + "*share_" + i + "_in_OFF*V0_OFF"
  @#endfor
  @#define mainland = in_year("gdp_value", t) + " - X0_OFF + " + offshore_inputs
  @#define new_patents = in_year("XR", t) + "/" + in_year("R", t - 1)
  @#define innovation = innovation + " + " + new_patents + "*(" + variety + " + " + spreading + ")/(" + mainland + ")"
@#endfor

// Where Table 2 is fitted too, missing a fact by 1% counts as much as missing one of its figures by 10%.
@#define weight = 1 + 99*(real) (bool) INFERRED

targets;
  parameters lambda0 XR0 absorption_scale beta;
  lambda0 > 0;  XR0 > 0;  absorption_scale > 0;

  [name = 'productivity growth', weight = @{weight}]
  100*(@{innovation}
@#for t in middles
    + absorbed_growth(@{t})
@#endfor
    )/@{length(middles)} = 100*tfp_growth;

  // The weight makes a miss count in proportion to the size of the target, which is a tenth of the others'.
  [name = 'productivity growth from innovation', weight = @{100*weight}]
  100*(@{innovation})/@{length(middles)} = 100*innovation_share*tfp_growth;

  [name = 'GDP growth', weight = @{weight}]
  100*((GDP(80)/GDP(0))^(1/80) - 1) = 1.4;

  [name = 'GDP growth in years 60 to 80', weight = @{weight}]
  100*((GDP(80)/GDP(60))^(1/20) - 1) = 1.6;

  // The base year lies on the path: patent output does not jump when growth starts.
  [name = 'patent output in year 1, relative to the base year', weight = @{weight}]
  XR(1)/XR(0) = 1;
end;
