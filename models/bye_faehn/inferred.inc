// The second calibration: ten inputs that the paper does not give. inferred_targets.inc has their ranges.

parameters gap_EOM variety_export_share patent_output skill_in_patents;

// Where the fit starts: the first calibration, with its tax on patents turned into a small subsidy.
gap_EOM              = 0.6;
variety_export_share = 0.1;
patent_output        = 5.8;
skill_in_patents     = 0.1;
beta                 = 0.05;
