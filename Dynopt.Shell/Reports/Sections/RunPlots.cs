using Dynopt.Benchmarks;
using Dynopt.Statistics;

namespace Dynopt.Shell.Reports;

/// <summary>Some runs of one benchmark, under the name that a plot gives them.</summary>
internal sealed record RunGroup(string Name, Benchmark Benchmark, ImmutableArray<RunRecord> Runs);

/// <summary>The plots that are made from runs. Bands are ± one standard error.</summary>
internal static class RunPlots
{
    public static string CurrentError(string where, IEnumerable<RunGroup> groups) =>
        Chart.Lines(
            $"Current error: {where}",
            "Evaluations",
            "Current error",
            groups.Select(g =>
                PerEnvironment(
                    Mean(
                        g,
                        Curves.StretchEnds(g.Benchmark.Schedule.Budget),
                        (curves, _) => [.. curves.Error],
                        band: false
                    ),
                    g
                )
            ),
            logYFrom: 8
        );

    public static string OfflineError(string where, IEnumerable<RunGroup> groups) =>
        ErrorSoFar(where, Measure.Offline, groups);

    /// <summary>The running mean of the current error, under the name of a measure that it equals.</summary>
    public static string ErrorSoFar(string where, Measure measure, IEnumerable<RunGroup> groups) =>
        Chart.Lines(
            $"{measure.Title} so far: {where}",
            "Evaluations",
            measure.Title,
            groups.Select(g => Mean(g, Curves.StretchEnds(g.Benchmark.Schedule.Budget), RunningMean, band: true)),
            logYFrom: 8
        );

    public static string Recovery(string where, IEnumerable<RunGroup> groups) =>
        Chart.Lines(
            $"Recovery after a change: {where}",
            "Evaluations since the change",
            "Current error",
            groups.Select(g =>
                Mean(g, Curves.Delays(g.Benchmark.Schedule.Period), (curves, _) => [.. curves.Recovery], band: true)
            ),
            logXFrom: 10,
            logYFrom: 8
        );

    public static string Relative(string title, IEnumerable<RunGroup> groups) =>
        Chart.Lines(
            title,
            "Environment",
            "Best value / optimum",
            groups.Select(g =>
                Mean(
                    g,
                    Curves.StretchEnds(g.Benchmark.Schedule.Environments),
                    (curves, _) => [.. curves.Relative],
                    band: true
                )
            ),
            logYFrom: double.PositiveInfinity
        );

    public static string Boxes(string where, Measure measure, IEnumerable<RunGroup> groups) =>
        Chart.Boxes(
            $"{measure.Title} of each run: {where}",
            measure.Title,
            [.. groups.Select(g => (g.Name, g.Runs.Select(measure.Of).ToArray()))]
        );

    /// <summary>A curve for each name, through the groups of that name.</summary>
    public static string Sweep(
        string title,
        string parameter,
        Measure measure,
        IEnumerable<(double X, RunGroup Group)> points
    ) =>
        Chart.Lines(
            title,
            parameter,
            measure.Title,
            points
                .Where(point => !point.Group.Runs.IsEmpty)
                .GroupBy(point => point.Group.Name)
                .Select(curve => new Curve(
                    curve.Key,
                    [
                        .. curve
                            .OrderBy(point => point.X)
                            .Select(point => Point(point.X, [.. point.Group.Runs.Select(measure.Of)], band: true)),
                    ]
                )),
            logXFrom: 20
        );

    private static Curve Mean(RunGroup group, long[] marks, Func<Curves, long[], double[]> read, bool band)
    {
        double[][] runs =
        [
            .. group.Runs.Select(run => run.Curves).OfType<Curves>().Select(curves => read(curves, marks)),
        ];
        return new(
            group.Name,
            runs.Length == 0
                ? []
                : [.. runs[0].Select((_, i) => Point(marks[i], [.. runs.Select(run => run[i])], band))]
        );
    }

    /// <summary>A few environments show as teeth. Many would only zigzag, so each gets one point.</summary>
    private static Curve PerEnvironment(Curve curve, RunGroup group)
    {
        int environments = group.Benchmark.Schedule.Environments;
        int merged = environments <= 12 ? 1 : Math.Max(1, curve.Points.Length / environments);
        return curve with
        {
            Points =
            [
                .. curve.Points.Chunk(merged).Select(points => (points[^1].X, points.Average(point => point.Y), 0.0)),
            ],
        };
    }

    private static (double, double, double) Point(double x, double[] values, bool band)
    {
        Summary summary = Summary.Of(values);
        return (x, summary.Mean, band ? summary.StandardError ?? 0 : 0);
    }

    private static double[] RunningMean(Curves curves, long[] ends)
    {
        double sum = 0;
        return
        [
            .. curves.Error.Select(
                (error, i) => (sum += (double)error * (ends[i] - (i == 0 ? 0 : ends[i - 1]))) / ends[i]
            ),
        ];
    }
}
