% Keeps the structures as they stand.
if ~exist('recorded', 'var'), recorded = {}; end
recorded{end + 1} = struct('M_', M_, 'oo_', oo_, 'options_', options_);
