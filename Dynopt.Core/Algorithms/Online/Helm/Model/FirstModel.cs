using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// The models with which tracking begins. Each errs on the steep side, since a peak that is taken for flatter than it is
/// gets a dither that may lose it.
/// </summary>
internal static class FirstModel
{
    // Where nothing else is known, a peak is taken to fall by the whole range of the readings over this distance.
    private const double BlindWidth = 0.15;

    // How much steeper a peak is taken to be after it has been misjudged.
    private const double Stiffening = 3;

    // The fraction of the curvature along a measured line that is assumed across it.
    private const double Roundness = 0.75;

    /// <summary>From the surface of a climb, and the readings near its top.</summary>
    public static PeakModel AfterClimb(HelmState state, Surface surface, Window window)
    {
        double Distance(Position position) => position.Sensed.Minus(state.Centre).Norm();
        ImmutableArray<double> curvature = surface.Curvature(window.Now(state.Centre), state.Centre.Length);
        double explored = Math.Max(window.Readings.Max(pair => Distance(pair.Position)), 1e-6);
        double size = Math.Max(
            Math.Max(MeanOf(curvature), surface.Scale / Square(2 * surface.Length)),
            2 * surface.Noise / Square(explored)
        );
        return Begin(state, curvature, Round(state, size), surface.Noise)
            .Replay(window.Readings.Where(pair => Distance(pair.Position) < 0.7 * surface.Length));
    }

    /// <summary>A round peak, as steep as the line of a measurement or the worst fall before it has shown.</summary>
    public static PeakModel AfterMeasurement(HelmState state, long since, ImmutableArray<double> line)
    {
        Position[] positions = state.Response.Best.Trace(state.History.Readings);
        double Bend(int t) =>
            positions[t + 1].Sensed.Plus(-2, positions[t].Sensed).Plus(positions[t - 1].Sensed).Norm();
        double Distance(Position position) => position.Sensed.Minus(state.Centre).Norm();
        double noise = state.History.Noise(t => Bend(t) < line.Norm() / 20) is > 0 and double steady
            ? Math.Min(state.History.Noise(), steady)
            : state.History.Noise();

        (Position Position, PlantReading Reading)[] all = [.. positions.Zip(state.History.Readings)];
        (Position Position, PlantReading Reading)[] measured = all[^state.History.After(since).Length..];
        double level = state.Level.GetValueOrDefault();
        double steepest = all.Where(pair =>
                pair.Reading.IsUsable() && Distance(pair.Position) > 1.5 * line.Norm() && pair.Position.Spread.IsEmpty
            )
            .Where(pair => level - pair.Reading.Value > Deviations.Clear * Deviations.Wild * noise)
            .Select(pair => (level - pair.Reading.Value) / Square(Distance(pair.Position)))
            .DefaultIfEmpty(0)
            .Max();

        PeakModel Fitted(double size) =>
            Begin(state, Round(state, size), Round(state, 1.5 * size), noise).Replay(measured);
        double swing = Math.Max(measured.Average(pair => Square(Distance(pair.Position))), 1e-12);
        PeakModel first = Fitted(Math.Max(state.History.Range(since) / 3, noise) / swing);
        QuadraticFilter filter = first.Draft();
        (double bend, double doubt) = filter.CurvatureSum(filter.CurvatureWeights(line.WithNorm(1).AsSpan()));
        double slope = Math.Abs(filter.Slope.Seal().Inner(line.WithNorm(1)));

        // On a flank the slope hides the curvature, and the top is taken to be a third of a full step away.
        double along =
            bend > 2 * doubt
                ? bend
                : Math.Min(
                    Math.Abs(bend) + doubt,
                    Math.Max(bend, Deviations.Clear * Math.Max(slope, noise / line.Norm()) / Starting.FullStep)
                );
        return Fitted(Math.Max(steepest, Roundness * along));
    }

    /// <summary>Where there is a signal, but nothing is known of its shape unless from the last peak.</summary>
    public static PeakModel Blind(HelmState state, double noise)
    {
        ImmutableArray<double> curvature =
            state.Home is { } home && home.IsKnown()
                ? home.Metric.Matrix
                : Round(state, Math.Max(state.History.Range(0), Deviations.Clear * noise) / Square(BlindWidth));
        PeakModel model = Begin(state, curvature, curvature, noise);
        return model with
        {
            Variances = model.Variances with
            {
                Level = Math.Max(noise * noise / 2, Square(state.History.Wander()) - 2 * noise * noise),
            },
        };
    }

    /// <summary>The peak at home, but steep enough to explain a fall at a place.</summary>
    public static PeakModel Steeper(HelmState state, Home home, ImmutableArray<double> place, double fall)
    {
        ImmutableArray<double> way = place.Minus(home.Centre);
        ImmutableArray<double> curvature = home
            .Metric.Matrix.Times(Stiffening)
            .PlusOuter(2 * fall / Square(way.Inner(way)), way);
        return Begin(state with { Centre = home.Centre, Level = home.Level }, curvature, curvature, home.Noise);
    }

    private static PeakModel Begin(
        HelmState state,
        ImmutableArray<double> curvature,
        ImmutableArray<double> size,
        double noise
    ) =>
        PeakModel.Begin(
            state.Centre,
            state.Level.GetValueOrDefault(),
            curvature,
            size,
            Variances.Assumed(Math.Max(noise, 1e-50), MeanOf(size)),
            state.History.Readings[^1].Conditions
        );

    private static ImmutableArray<double> Round(HelmState state, double curvature) =>
        Identity(state.Centre.Length).Times(Math.Max(curvature, 1e-50));

    private static double MeanOf(ImmutableArray<double> matrix)
    {
        int size = (int)Math.Sqrt(matrix.Length);
        return matrix.Inner(Identity(size)) / size;
    }
}
