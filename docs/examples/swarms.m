% Ten swarms with exclusion and quantum particles, after mQSO (Blackwell and Branke, 2006).
%   dynopt run --algorithm swarms,mqso --external swarms -- octave-cli --quiet --no-history docs/examples/swarms.m
task = jsondecode(input('', 's'));

% Sends the rows as one batch, and returns their values and whether a change was announced.
function [values, changed] = evaluate(points)
    fprintf('%s\n', sprintf('%.17g ', points'));
    try
        line = input('', 's');  % unlike fgetl, this flushes and does not read ahead
    catch
        line = '';
    end
    values = sscanf(line, '%f');
    changed = ~isempty(strfind(line, 'changed'));
    if numel(values) < size(points, 1)  % the budget is spent
        exit(0);
    end
end

rand('twister', task.seed);
count = 10; members = 5; cloud = 0.5; n = count * members; d = task.dimensions;
radius = (task.upper - task.lower) / 2 / count^(1 / d);
scatter = @(k) task.lower + (task.upper - task.lower) * rand(k, d);
swarm = repelem((1:count)', members);
x = scatter(n); v = zeros(n, d); best = x;
[value, changed] = evaluate(x);
while true
    [top, first] = max(reshape(value, members, count));
    leader = best(first + members * (0:count - 1), :);
    [highest, at] = max(top);
    if changed || (strcmp(task.changes, 'detected') && evaluate(leader(at, :)) ~= highest)
        [value, changed] = evaluate(best);
        continue
    end
    v = 0.7298 * (v + 2.05 * rand(n, d) .* (best - x) + 2.05 * rand(n, d) .* (leader(swarm, :) - x));
    x = min(max(x + v, task.lower), task.upper);
    x(members:members:n, :) = leader + cloud * (2 * rand(count, d) - 1);
    % Exclusion: the worse of two swarms on one peak starts again.
    near = sqrt(sum((permute(leader, [1 3 2]) - permute(leader, [3 1 2])).^2, 3)) < radius;
    worse = any(near & (top' < top), 2);
    again = worse(swarm);
    x(again, :) = scatter(nnz(again)); v(again, :) = 0; value(again) = -Inf;
    [new, changed] = evaluate(x);
    better = new > value;
    best(better, :) = x(better, :); value(better) = new(better);
end
