using Dynopt.Objectives;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Each limited output has a <see cref="Surface"/> of its own, whose doubt is the margin that Helm keeps.</summary>
internal static class OutputLimits
{
    // The margin, in deviations of the estimate of the output.
    private const double Margin = 0.6;

    /// <summary>How far a reading is beyond the limit that it breaks most, relative to that limit's size. Zero or less is inside.</summary>
    public static double Breach(PlantReading reading, ImmutableArray<OutputRange> limits) =>
        limits
            .SelectMany(
                (limit, k) =>
                    (double[])
                        [
                            Relative(limit.Lower - reading.Output(k), limit.Lower),
                            Relative(reading.Output(k) - limit.Upper, limit.Upper),
                        ]
            )
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();

    private static double Relative(double excess, double limit) => limit == 0 ? excess : excess / Math.Abs(limit);

    /// <summary>The constraints that the limits make, and the kernels to start from at the next tick.</summary>
    public static (ImmutableArray<Constraint> Constraints, ImmutableArray<Kernel> Kernels) Fit(
        ImmutableArray<OutputRange> limits,
        ImmutableArray<Kernel> kernels,
        Window window,
        long tick
    )
    {
        Surface?[] surfaces =
        [
            .. limits.Select(
                (_, k) =>
                    window.Data(reading => reading.Output(k)) is { Length: > 0 } data
                        ? Surface.Fit(data, kernels.Length == limits.Length ? kernels[k] : Kernel.Usual, tick)
                        : null
            ),
        ];
        IEnumerable<Constraint> constraints =
            from pair in Enumerable.Zip(limits, surfaces)
            where pair.Second is not null
            from end in (IEnumerable<(int Side, double Limit)>)[(-1, pair.First.Lower), (1, pair.First.Upper)]
            where double.IsFinite(end.Limit)
            select Beyond(pair.Second, window, end.Side, end.Limit);
        return ([.. constraints], [.. surfaces.Select(surface => surface?.Kernel ?? Kernel.Usual)]);
    }

    // The excess is in units of the output's variation, so that those of different outputs can be compared.
    private static Constraint Beyond(Surface surface, Window window, int side, double limit) =>
        point =>
        {
            (double value, ImmutableArray<double> gradient) = surface.Bound(window.Now(point), side * Margin);
            double scale = side / (surface.Scale > 0 ? surface.Scale : 1);
            return (scale * (value - limit), gradient[..point.Length].Times(scale));
        };
}
