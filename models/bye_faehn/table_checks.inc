// Groups of sectors, and the checks that a table must pass.

@#define firms = goods + ["VAR", "PAT"]
@#define absorbers = goods + ["VAR"]
@#define exogenous_sectors = ["OFF", "PUB"]
@#define materials = goods - ["ENE"]
@#define cell(row, column) = row[column]

@#for k in 1:length(sectors)
  @#define costs = sum([cell(row_of_good, k) for row_of_good in intermediates]) \\
                   + human_capital[k] + other_labour[k] + rd_capital[k] + surplus[k]
  @#if (costs/output[k] - 1)^2 > 1e-18
    @#error "the table's column for " + sectors[k] + " adds up to " + (string) costs \\
            + ", and its output is " + (string) output[k]
  @#endif
  @#if rd_capital[k] != 0 && !(sectors[k] in goods)
    @#error "only final-goods industries use R&D-based capital, and the table gives some to " + sectors[k]
  @#endif
  @#if sectors[k] == "PUB" && surplus[k] != 0
    @#error "the public sector's output is valued at cost, so its surplus must be 0"
  @#endif
@#endfor

@#for k in 1:length(goods)
  @#define uses = sum(intermediates[k]) + consumption[k] + investment[k] + exports[k]
  @#if (uses/(output[k] + imports[k]) - 1)^2 > 1e-18
    @#error "the table's uses of " + goods[k] + " add up to " + (string) uses \\
            + ", and its output and imports to " + (string) (output[k] + imports[k])
  @#endif
@#endfor
