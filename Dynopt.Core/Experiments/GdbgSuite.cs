using Dynopt.Parameters;
using Dynopt.Statistics;

namespace Dynopt.Experiments;

/// <summary>A problem of an experiment that is a case of CEC 2009, and the points that it is worth.</summary>
internal readonly record struct GdbgCase(int Problem, double Weight);

/// <summary>The cases of CEC 2009 that an experiment has in one setting.</summary>
/// <param name="Departures">Where that setting is not the competition's. It is empty where it is.</param>
/// <param name="Cases">Those on which all algorithms have a run in common, so that their scores compare.</param>
internal sealed record GdbgSuite(string Departures, ImmutableArray<GdbgCase> Cases)
{
    /// <summary>F1 with 10 and with 50 peaks, and F2 to F6, each under T1 to T6.</summary>
    public const int AllCases = 42;

    /// <summary>What a run misses of a perfect mark, so that lower is better.</summary>
    public static Measure Shortfall { get; } =
        new("shortfall", "Shortfall", "", run => 1 - run.Score.GetValueOrDefault());

    public double Worth => Enumerable.Sum(Cases, each => each.Weight);

    public static IEnumerable<GdbgSuite> In(Results results)
    {
        ImmutableArray<Variant<Benchmark>> problems = results.Experiment.Problems;
        return Enumerable
            .Range(0, problems.Length)
            .Select(p => new GdbgCase(p, WeightOf(problems[p].Item)))
            .Where(each => each.Weight > 0 && results.CommonRuns(each.Problem) > 0)
            .DistinctBy(each => problems[each.Problem].Item.Key())
            .GroupBy(each => DeparturesOf(problems[each.Problem].Item))
            .Select(cases => new GdbgSuite(cases.Key, [.. cases]));
    }

    /// <summary>The weighted sum of the cases' mean marks, and its standard error.</summary>
    public (double Score, double? Error) ScoreOf(Results results, int algorithm)
    {
        IEnumerable<(int Run, double Points)> PointsIn(GdbgCase each) =>
            results
                .Of(algorithm, each.Problem)
                .Select(run => (run.Id.Run, each.Weight * run.Score.GetValueOrDefault()));

        // Run n of different cases shares its random streams, so the spread is that of whole suites.
        double[] totals =
        [
            .. Cases
                .SelectMany(PointsIn)
                .GroupBy(run => run.Run, run => run.Points)
                .Where(points => points.Count() == Cases.Length)
                .Select(Enumerable.Sum),
        ];
        return (
            Enumerable.Sum(Cases, each => PointsIn(each).Average(run => run.Points)),
            totals.Length > 0 ? Summary.Of(totals).StandardError : null
        );
    }

    private static double WeightOf(Benchmark problem) =>
        problem.Id switch
        {
            "gdbg-f1" when problem.Settings["peaks"] is "10" or "50" => 1.5,
            "gdbg-f2" or "gdbg-f3" or "gdbg-f4" or "gdbg-f5" or "gdbg-f6" => 2.4,
            _ => 0,
        };

    private static string DeparturesOf(Benchmark problem) =>
        string.Join(
            ", ",
            problem
                .Settings.Changed.Where(s => s.Name is not ("change_type" or "peaks"))
                .Select(s => $"{s.Name}={s.Value}")
        );
}
