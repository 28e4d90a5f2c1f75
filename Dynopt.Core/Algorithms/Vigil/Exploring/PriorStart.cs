using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;
using Dynopt.Objectives;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>
/// The first step where there is earlier data. The tops of its hills are read again, since the objective may have moved.
/// If one is still about as good, and still beats a poor row, Vigil climbs from there. Otherwise the data has cost
/// one or two readings for each hill.
/// </summary>
internal static class PriorStart
{
    private const int MostHills = 8;
    private const int MostCandidates = 300;

    // A top has no better row within this fraction of the box's diagonal.
    private const double Separation = 0.1;

    // A reading bears the data out within this fraction of its range, which ends at this quantile to leave outliers out.
    private const double Agreement = 0.6;
    private const double LowQuantile = 0.1;

    // The least first radius, as a fraction of the largest: rows may lie much closer together than the optimum has moved.
    private const double LeastRadius = 0.1;

    // The evaluations for each axis, and for two more, in which a top that is borne out has no scout beside it.
    private const int FollowingTime = 10;

    public static VigilState Begin(VigilState empty, int mostTrackers, ref Reader reader)
    {
        StepContext step = reader.Step;
        Sample[] rows = Ranked(step);
        if (rows.Length == 0)
        {
            return InitialSearch.Search(empty, ref reader);
        }

        Climber[] tops = Tops(rows, step.Box);
        Sample low = rows[(int)((1 - LowQuantile) * rows.Length)];
        double range = Math.Min(rows[0].Value - low.Value, PairStatistics.GreatestRange);
        List<Climber> read = [];
        if (step.Actuators.Start is { IsEmpty: false } start)
        {
            read.Add(
                Climber.At(new(start, reader.ReadOnce(start.AsSpan())), LeastRadius * Scouting.LargestRadius(step.Box))
            );
        }

        for (int n = 0; n < tops.Length; n++)
        {
            read.Add(tops[n] with { Value = reader.ReadOnce(tops[n].Top.AsSpan()) });
            if (
                Math.Abs(read[^1].Value - rows[0].Value) <= Agreement * range
                && read[^1].Value >= reader.ReadOnce(low.Point.AsSpan())
            )
            {
                var unread = tops.Skip(n + 1)
                    .Select(top => top with { Value = double.NegativeInfinity, Staleness = 1 });
                return empty with
                {
                    Trackers = [.. read.Where(top => top.Value >= read[^1].Value).Concat(unread).Take(mostTrackers)],
                    Estimates = empty.Estimates with { Range = range },
                    FollowsPriorUntil = reader.Clock + FollowingTime * (step.Box.Dimensions + 2),
                };
            }
        }

        // The level may have changed while the optimum stayed, so the best of them still competes with random points.
        VigilState state = InitialSearch.Search(empty with { Clock = reader.Clock }, ref reader);
        Climber best = read.MaxBy(top => top.Value)!;
        return state.Trackers is [var first] && best.Value > first.Value
            ? state with
            {
                Trackers = [best with { Radius = Math.Max(best.Radius, first.Radius / 2) }],
                Scout = first,
            }
            : state with
            {
                Scout = double.IsFinite(best.Value) ? best : null,
            };
    }

    /// <summary>The rows that succeeded and kept the limits, best first, and of equals the latest.</summary>
    private static Sample[] Ranked(StepContext step) =>
        [
            .. step
                .Actuators.Prior.Reverse()
                .Where(row => double.IsFinite(row.Value) && !BreaksALimit(row, step))
                .Select(row => new Sample(row.Setting, row.Value))
                .OrderByDescending(row => row.Value),
        ];

    private static bool BreaksALimit(Observation row, StepContext step) =>
        row
            .Outputs.Zip(step.Actuators.Limits, (output, limit) => output < limit.Lower || output > limit.Upper)
            .Contains(true);

    /// <summary>A climber on each row that has no better one nearby. Its radius is half the way to the next row.</summary>
    private static Climber[] Tops(Sample[] rows, Box box)
    {
        double separation = Separation * box.Width * Math.Sqrt(box.Dimensions);
        double largest = Scouting.LargestRadius(box);
        IEnumerable<double> Distances(Sample from, int count) =>
            rows.Take(count).Select(row => Geometry.Distance(row.Point.AsSpan(), from.Point.AsSpan()));
        double Gap(Sample top) => Distances(top, rows.Length).Where(d => d > 0).DefaultIfEmpty(0).Min();
        return
        [
            .. rows.Take(MostCandidates)
                .Where((row, better) => Distances(row, better).All(distance => distance > separation))
                .Take(MostHills)
                .Select(top => Climber.At(top, Math.Clamp(Gap(top) / 2, LeastRadius * largest, largest))),
        ];
    }
}
