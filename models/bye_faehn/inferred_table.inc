// Gives the R&D industry of the table another size, and keeps the table balanced.
// What the paper states stays: the industry's factor shares in Table 1, and the economy's share of human capital.

// Its deliveries at home are given by the other industries' use of R&D-based capital.
parameters scale_VAR scale_PAT;
XW0_VAR = XH0_VAR*variety_export_share/(1 - variety_export_share);
X0_VAR = XH0_VAR + XW0_VAR;
X0_PAT = patent_output;
scale_VAR = s*(XH0_VAR/markup + XW0_VAR)/VF0_VAR;
scale_PAT = s*X0_PAT/VF0_PAT;

// Its further intermediates come out of consumption.
@#for k in 1:length(goods)
parameters consumption0_@{goods[k]};
consumption0_@{goods[k]} = @{consumption[k]}
  @#for m in 1:length(sectors) when sectors[m] in ["VAR", "PAT"]
  - (scale_@{sectors[m]} - 1)*@{cell(intermediates[k], m)}
  @#endfor
  ;
C0 = C0 + consumption0_@{goods[k]} - @{consumption[k]};
@#endfor
@#for i in goods
share_C_@{i} = consumption0_@{i}/C0;
@#endfor

// Its further workers come from the public sector.
@#for j in ["VAR", "PAT"]
X0_PUB = X0_PUB - (scale_@{j} - 1)*(H0_@{j} + L0_@{j});
H0_PUB = H0_PUB - (scale_@{j} - 1)*H0_@{j};
L0_PUB = L0_PUB - (scale_@{j} - 1)*L0_@{j};
  @#for input in ["VF0", "H0", "L0", "E0", "V0"]
@{input}_@{j} = scale_@{j}*@{input}_@{j};
  @#endfor
@#endfor

// Table 1 is for the whole industry. Within it, patent production may trade other labour for human capital.
parameters traded;
traded = skill_in_patents*min(H0_VAR, L0_PAT);
H0_PAT = H0_PAT + traded;  L0_PAT = L0_PAT - traded;
H0_VAR = H0_VAR - traded;  L0_VAR = L0_VAR + traded;
@#for j in ["VAR", "PAT", "PUB"]
share_H_@{j} = H0_@{j}/(H0_@{j} + L0_@{j});
@#endfor
