using Dynopt.Objectives;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Live;

/// <summary>What an operator may change in an optimizer, with as much as possible of what it has learned kept.</summary>
internal static class Amendment
{
    /// <summary>Begins again with another goal or algorithm, which loses nothing only before the first evaluation.</summary>
    public static Validation<string, Optimizer> BeforeStart(
        Optimizer optimizer,
        string subject,
        Validation<string, Goal> goal,
        Algorithm algorithm
    ) =>
        optimizer.Evaluations > 0
            ? Refusal($"{subject} must be given before the first evaluation.")
            : goal.Bind(next => Restarted(optimizer, next, algorithm, default));

    public static Validation<string, Optimizer> WithLimits(Optimizer optimizer, ImmutableArray<Limit> limits) =>
        optimizer
            .Goal.WithLimits(limits)
            .Map(goal =>
            {
                Optimizer kept = Continued(optimizer, goal);
                if (optimizer.Evaluations == 0 || limits.All(l => optimizer.Limits.Any(old => old.Implies(l))))
                {
                    return kept;
                }

                // The best point's outputs were not kept, so it has to prove itself again. So do the points that any
                // algorithm but a controller remembers, since a breach is part of the objective that it sees.
                Optimizer doubted = kept.Rejecting(_ => true).With(kept.Position with { LastGood = null });
                return optimizer.IsController ? doubted : doubted.Changed();
            });

    /// <summary>Without <paramref name="at"/>, the plant is where it was known to be.</summary>
    public static Validation<string, Optimizer> WithBounds(
        Optimizer optimizer,
        ImmutableArray<Bound> bounds,
        Option<ImmutableArray<double>> at
    )
    {
        Goal old = optimizer.Goal;
        if (bounds.Length != old.Bounds.Length)
        {
            return Refusal($"The number of axes cannot change: it is {old.Bounds.Length}, not {bounds.Length}.");
        }

        Validation<string, Goal> Checked(ImmutableArray<double> start) =>
            at.Match(
                    p => GoalRules.MistakesIn(p, bounds, "The present position"),
                    () => OutOfReach(optimizer.Position, bounds)
                )
                .Concat(MistakesIn(bounds, optimizer.Algorithm))
                .OrMake(() => start)
                .Bind(point => Goal.Create(old.Direction, bounds, point, old.Limits, old.Conditions));

        if (optimizer.Evaluations == 0)
        {
            // The plant's position is then the start.
            Optimizer placed = at.IsSome ? optimizer.With(PlantPosition.Unknown) : optimizer;
            return Checked(at.IfNone(old.Start))
                .Bind(goal => Restarted(placed, goal.With(goal.Frame, old.Prior), placed.Algorithm, default));
        }

        // The start is in the past, and need not lie inside new bounds.
        Optimizer moved = optimizer.With(at.Match(PlantPosition.At, optimizer.Position));
        return Checked(bounds.SequenceEqual(old.Bounds) ? old.Start : [])
            .Bind(goal =>
                KeepsFrame(moved, bounds)
                    ? Inside(Continued(moved, goal.With(old.Frame, old.Prior)))
                    : RestartedAtBest(moved, goal)
            );
    }

    public static IEnumerable<string> MistakesIn(ImmutableArray<Bound> bounds, Algorithm algorithm)
    {
        if (algorithm.BatchSize() > 1 && bounds.Any(bound => double.IsFinite(bound.MaxStep)))
        {
            yield return "The points of a batch have no order, so a limit on the step cannot hold between them. "
                + $"Evaluate one point at a time: {Optimizer.OnlineAlgorithm} is made for that.";
        }
    }

    // Only a controller reads the ranges of its axes. Any other algorithm searches the whole box.
    private static bool KeepsFrame(Optimizer optimizer, ImmutableArray<Bound> bounds) =>
        optimizer.IsController ? optimizer.Goal.Frame.CanExpress(bounds) : optimizer.Goal.Frame.Matches(bounds);

    private static IEnumerable<string> OutOfReach(PlantPosition position, ImmutableArray<Bound> bounds) =>
        from axis in position.Places.Any() ? bounds.Index() : []
        let nearest = position.Staying(axis.Item, axis.Index)
        where !position.Reaches(axis.Item, axis.Index, nearest)
        let places = position.Places.Select(place => Text.Of(place[axis.Index])).Distinct()
        select $"The plant stands at {bounds.NameOf(axis.Index)} = {string.Join(" or ", places)}, and no point from "
            + $"{Text.Of(axis.Item.Lower)} to {Text.Of(axis.Item.Upper)} is sure to be within a step of {Text.Of(axis.Item.MaxStep)} of it. "
            + "Move it inside the bounds and give its present position, or allow a larger step.";

    private static Validation<string, Optimizer> Refusal(string mistake) => Prelude.Seq1(mistake);

    private static Optimizer Continued(Optimizer optimizer, Goal goal) =>
        new(
            goal,
            new(optimizer.Session.With(goal.Mapping), optimizer.Batch.Early),
            optimizer.Position,
            optimizer.Counters
        );

    private static Optimizer Inside(Optimizer optimizer) =>
        optimizer.Rejecting(point => !optimizer.Goal.Mapping.Contains(point));

    /// <summary>The algorithm begins again near its best point, with the peaks that it knew as prior data.</summary>
    private static Validation<string, Optimizer> RestartedAtBest(Optimizer optimizer, Goal goal)
    {
        (Goal old, Ledger ledger) = (optimizer.Goal, optimizer.Batch.Ledger);
        ImmutableArray<double> best = optimizer.HasBest
            ? optimizer.Best.Point
            : optimizer.Position.Places.LastOrDefault([]);
        ImmutableArray<double> origin = [.. goal.Bounds.Zip(best, (bound, x) => bound.Nearest(x))];
        IEnumerable<PriorRow> peaks = (optimizer.Session.State as IPopulation)
            ?.Subpopulations()
            .Select(group => group.Best)
            .Where(peak => double.IsFinite(peak.Value))
            .Select(peak => PriorRow.Of(old.Mapping.ToUser(peak.Point.AsSpan()), old.Orient(peak.Value)))
            ?? [];
        Goal framed = goal.With(new(goal.Bounds, origin), [.. peaks]);
        Sample? kept =
            origin.SequenceEqual(best) && ledger.Best is { } held ? new(framed.Mapping.Start, held.Value) : null;
        Ledger counts = new(ledger.Evaluations, ledger.Failures, kept, ledger.BestAt, false, false);
        return Restarted(optimizer, framed, optimizer.Algorithm, counts);
    }

    private static Validation<string, Optimizer> Restarted(
        Optimizer optimizer,
        Goal goal,
        Algorithm algorithm,
        Ledger opening
    )
    {
        Boundary old = optimizer.Session.Boundary;
        Boundary first = new(algorithm, goal.Box, goal.Mapping, old.Changes, old.Rng) { Ledger = opening };
        return MistakesIn(goal.Bounds, algorithm)
            .OrMake(() => Session.Resume(first, [], changePending: false))
            .Map(session => new Optimizer(goal, new(session, []), optimizer.Position, optimizer.Counters));
    }
}
