using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online;

/// <summary>
/// The simplex search of Nelder and Mead (1965) with its usual coefficients, and with trials clipped to the box. It
/// climbs and comes to rest. It begins again only when told of a change, or when every vertex has failed.
/// </summary>
internal sealed class NelderMead(Settings settings) : IMethod<NelderMead.State>
{
    /// <param name="Simplex">The vertices, the best first.</param>
    internal sealed record State(ImmutableArray<Sample> Simplex) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() =>
            [new([.. Simplex.Select(vertex => vertex.Point)], Simplex[0], Asleep: false, Explores: false)];
    }

    private const double Reflection = 1;
    private const double Expansion = 2;
    private const double Contraction = 0.5;
    private const double Shrinkage = 0.5;

    private static readonly Parameter FirstEdge = Parameter.Number(
        "simplex",
        0.1,
        1e-9,
        0.5,
        "Edge of the first simplex, as a fraction of each range."
    );

    private readonly double _edge = settings.Number(FirstEdge);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "nelder-mead",
            1,
            "The simplex search of Nelder and Mead (1965), which climbs and comes to rest",
            [FirstEdge],
            settings => new NelderMead(settings)
        );

    public State Start(StepContext step) => Begin(step.StartPoint().Seal(), step);

    public State Step(State state, StepContext step)
    {
        ImmutableArray<Sample> simplex = state.Simplex;
        (Sample best, Sample worst) = (simplex[0], simplex[^1]);
        if (step.TakeAnnouncement() || !double.IsFinite(best.Value))
        {
            return Begin(best.Point, step);
        }

        ImmutableArray<Sample> kept = simplex[..^1];
        ImmutableArray<double> centroid = [.. best.Point.Select((_, j) => kept.Average(vertex => vertex.Point[j]))];
        Sample Beyond(double factor) => Measure(Between(centroid, worst.Point, -factor, step.Box), step);

        Sample reflected = Beyond(Reflection);
        if (reflected.Value > best.Value)
        {
            Sample expanded = Beyond(Expansion);
            return Sorted([.. kept, expanded.Value > reflected.Value ? expanded : reflected]);
        }

        if (reflected.Value > kept[^1].Value)
        {
            return Sorted([.. kept, reflected]);
        }

        bool outside = reflected.Value > worst.Value;
        Sample contracted = Beyond(outside ? Contraction : -Contraction);
        return (outside ? contracted.Value >= reflected.Value : contracted.Value > worst.Value)
            ? Sorted([.. kept, contracted])
            : Around(best, simplex[1..].Select(vertex => Between(best.Point, vertex.Point, Shrinkage, step.Box)), step);
    }

    private static ImmutableArray<double> Between(
        ImmutableArray<double> from,
        ImmutableArray<double> to,
        double fraction,
        Box box
    ) => [.. from.Zip(to, (a, b) => box.Clamp(a + fraction * (b - a)))];

    private static Sample Measure(ImmutableArray<double> point, StepContext step) =>
        new(point, step.Evaluate(point.AsSpan()));

    private static State Around(Sample kept, IEnumerable<ImmutableArray<double>> others, StepContext step)
    {
        ImmutableArray<double>[] points = [.. others];
        double[] values = new double[points.Length];
        step.EvaluateAll([.. points.SelectMany(point => point)], values);
        return Sorted([kept, .. points.Zip(values, (point, value) => new Sample(point, value))]);
    }

    private static State Sorted(Sample[] vertices) => new([.. vertices.OrderByDescending(vertex => vertex.Value)]);

    /// <summary>One vertex along each axis: upward, or downward where the box leaves no room.</summary>
    private State Begin(ImmutableArray<double> corner, StepContext step)
    {
        double edge = _edge * step.Box.Width;
        return Around(
            Measure(corner, step),
            corner.Select(
                (x, j) => corner.SetItem(j, step.Box.Clamp(x + edge <= step.Box.Upper ? x + edge : x - edge))
            ),
            step
        );
    }
}
