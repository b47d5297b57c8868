// Every number that is not in the table: the paper's, the assumed ones, and the fitted ones.

parameters s s1 sigma_K sigma_KV sigma_HL sigma_HI sigma_C sigma_d sigma_top sigma_KE
           lambda1 lambda2 phi r n inflation tfp_growth innovation_share wage_premium
           reform first_boost last_boost;

// The paper's: Appendix B, unless another place is named.
s         = 0.83;   // elasticity of scale; that of transformation, s/(1 - s), follows from (B.12)
s1        = 0.5;    // spillovers from the stock of knowledge
sigma_K   = 1.5;    // substitution between R&D-based and other capital
sigma_KV  = 3;      // ... between varieties of R&D-based capital
sigma_HL  = 2;      // ... between human capital and other labour
sigma_HI  = 4;      // ... between home-made and imported goods
sigma_C   = 0.5;    // ... between consumer goods
sigma_d   = 0.3;    // ... between years
sigma_top = 0.15;   // ... at the top of the tree of inputs
sigma_KE  = 0.5;    // ... at its foot
lambda1   = 0.05;   // absorption through exports
lambda2   = 0.05;   // absorption through imports
phi       = 4;      // curvature of absorptive capacity
r         = 0.04;   // the world's nominal interest rate, and the rate of time preference
n         = 0.004;  // population growth (Appendix C)
inflation = 0.014;  // of world prices (Appendix C)

tfp_growth       = 0.01;  // section 2.3; a target, so a change needs a new fit
innovation_share = 0.1;   // the part of it that comes from domestic innovation; a target too
wage_premium     = 0.3;   // of human capital over other labour
reform           = 0.2;   // the rise in human capital (section 3)
first_boost      = 3;     // EOM's absorptive capacity in sensitivity 2, at first (footnote 14)
last_boost       = 1.1;   // ... and in the long run

parameters sigma_KLE gap0 frontier_growth vat wage_tax alpha2 alpha3;

// Assumed: the paper gives no value.
sigma_KLE       = 0.35;  // substitution in the middle of the tree, between the paper's two ends
gap0            = 0.6;   // distance from the frontier in the base year; chosen with the paper's results in view
frontier_growth = 0.01;
vat             = 0.2;   // tax on consumption
wage_tax        = 0.3;
alpha2          = 0;     // subsidy to exports of final goods, from period 1
alpha3          = 0;     // subsidy to exports of R&D-based capital, from period 1

parameters lambda0 XR0 absorption_scale beta;

// Fitted to the benchmark in targets.inc, by: modc fit bye_faehn.mod --scenario benchmark
lambda0          = 0.0058065;  // absorption that needs no trade
XR0              = 0.16618;    // new patents in the base year, relative to their stock
absorption_scale = 0.030322;   // multiplies lambda1 and lambda2, since the paper gives no scale for tau
beta             = -0.28065;   // subsidy to patents; below zero it is a tax

// Switches.
parameters growth_on human_capital_absorbs lambda_at_face_value;
growth_on = 1;
human_capital_absorbs = 1;
lambda_at_face_value = 0;  // 1 takes lambda1 and lambda2 as printed; the benchmark then misses the paper's facts
