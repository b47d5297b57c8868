// A STYLISED input-output table at basic prices, with a GDP of about 1,000. It is not Norway's.
// Every number is assumed, subject to these facts from the paper:
//   - Table 1's factor intensities for R&D (VAR and PAT), CGS and EOM, as shares of factor costs;
//   - EOM's exports and imports add up to more than twice its value added (section 3.1);
//   - human capital is 5% of the workforce, and earns 30% more per head (Appendix B);
//   - innovation gives about a tenth of productivity growth along the benchmark (section 2.3),
//     which needs small exports of R&D-based capital.
//
// To use a real table, replace the numbers. Rows and columns must balance: table_checks.inc checks.

// Appendix A's sectors:
//   CGS  consumer goods and services     EOM  export-oriented manufacturing
//   SRV  intermediate services           ENE  energy
//   MCH  ordinary machinery              VAR  R&D industry: capital varieties
//   PAT  R&D industry: patents           OFF  offshore, all exported
//   PUB  public sector, valued at cost
@#define goods = ["CGS", "EOM", "SRV", "ENE", "MCH"]
@#define sectors = goods + ["VAR", "PAT", "OFF", "PUB"]

// What each sector (column) pays for each good (row), home-made or imported.
//                            CGS    EOM   SRV   ENE   MCH   VAR   PAT   OFF   PUB
@#define intermediates = [ \\
                            [110,    10,   25,   2,    4,    0.3,  0.2,  2,    21.98], \\ // CGS
                            [30,     55,   20,   2,    18,   0.8,  0.2,  4,    5],     \\ // EOM
                            [85,     24,   62,   6,    12,   0.8,  0.72, 13,   25],    \\ // SRV
                            [13,     10,   5,    4.5,  1,    0.06, 0.05, 1,    4],     \\ // ENE
                            [10,     7,    7,    2,    13,   0.4,  0.15, 5,    4]]        // MCH
@#define human_capital =    [10,     2.4,  6.5,  1,    1.4,  1.32, 0.66, 1,    10.02]
@#define other_labour =     [197.5,  33,   93.6, 6.5,  26.6, 2.12, 1.06, 11,   130]
@#define rd_capital =       [5,      3,    2.6,  0.5,  1,    0,    0,    0,    0]
// The cost of other capital, and the profit from decreasing returns and market power.
@#define surplus =          [139.5,  55.6, 78.3, 25.5, 23,   5.2,  0.96, 143,  0]
@#define output =           [600,    200,  300,  50,   100,  11,   4,    180,  200]

// Final uses and imports of each good.
//                           CGS     EOM   SRV    ENE    MCH
@#define consumption =      [524.52, 65,   61.48, 15.39, 31.45]
@#define investment =       [10,     0,    20,    0,     70]
@#define exports =          [40,     120,  40,    4,     30]
@#define imports =          [150,    120,  50,    8,     80]

@#define offshore_investment = 30  // part of the investment above
@#define variety_exports = 1       // the rest of VAR's output is invested at home
