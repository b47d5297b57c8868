// The second calibration: ten inputs that the paper does not give. inferred_targets.inc has their ranges.

parameters gap_EOM variety_export_share patent_output skill_in_patents;

// FITTED TO TABLE 2 and the benchmark's facts, by: modc fit bye_faehn.mod -D INFERRED --scenario benchmark
gap_EOM              = 0.36811;   // EOM's distance from the frontier in the base year
gap0                 = 0.45411;   // ... and that of the other industries
frontier_growth      = 0.010693;
absorption_scale     = 0.040573;  // absorptive capacity in the base year
lambda0              = 0.011496;  // absorption that needs no trade
XR0                  = 0.060209;  // new patents in the base year, relative to their stock
beta                 = 0.5;       // subsidy to patents; it is at the upper end of its range
variety_export_share = 0.39723;   // of R&D-based capital
patent_output        = 6.2503;    // in the table's units
skill_in_patents     = 0.44908;   // how far the industry's human capital is gathered in patent production
