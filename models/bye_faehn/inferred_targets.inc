// The ranges of the ten inputs, and the paper's Table 2. They join the facts in targets.inc. Table 3 is no target.

@#define table_2 = [ \\
  ("R", 8.6), ("XR", 15.5), ("X_VAR", 5.3), ("H_PAT", 20.7), ("H_VAR", 21.9), ("tau_VAR", 1.0), \\
  ("X_CGS", 1.7), ("H_CGS", 18.3), ("KV_CGS", 5.4), ("tau_CGS", 2.1), \\
  ("X_EOM", 6.9), ("H_EOM", 23.7), ("KV_EOM", 10.5), ("tau_EOM", 2.8), ("GDP", 3.9)]
@#define ratio(name) = "main." + in_year(name, YEARS) + "/benchmark." + in_year(name, YEARS)

targets;
  parameters gap_EOM gap0 frontier_growth absorption_scale lambda0 XR0 beta
             variety_export_share patent_output skill_in_patents;

  0.1 < gap_EOM < 0.9;                // EOM's distance from the frontier in the base year
  0.1 < gap0 < 0.9;                   // ... and that of the other industries
  0.005 < frontier_growth < 0.03;     // from half the paper's productivity growth to three times it
  0.005 < absorption_scale < 1;       // absorptive capacity in the base year; 1 takes lambda1 and lambda2 at face value
  0 < lambda0 < 0.05;                 // absorption without trade is no stronger than that through it
  0.005 < XR0 < 0.3;                  // the stock of patents is worth from 200 years' output down to about three
  0 < beta < 0.5;                     // a subsidy, and no tax
  0.05 < variety_export_share < 0.6;  // at most that of EOM
  2 < patent_output < 15;             // from 0.2% to 1.5% of GDP
  0 < skill_in_patents < 0.9;         // 0 gives both activities the same labour, and 1 parts them as far as can be

  // Each miss counts next to the paper's figure.
@#for (name, change) in table_2
  [name = '@{name}', weight = @{1/change^2}]  100*(@{ratio(name)} - 1) = @{change};
@#endfor

  // Section 3.1 counts quantity and quality: with more varieties, each machine does more.
  [name = 'XH_VAR', weight = @{1/7.9^2}]  100*(@{ratio("XH_VAR")}*(@{ratio("R")})^(1/(sigma_KV - 1)) - 1) = 7.9;
  [name = 'welfare', weight = @{1/1.7^2}]  100*(main.objective/benchmark.objective - 1) = 1.7;
end;
