using Dynopt.Parameters;
using Dynopt.Storage;

namespace Dynopt;

/// <summary>
/// The checks that Dynopt's algorithms and benchmarks pass, for use on your own. Each describes the first place where it
/// breaks, and gives an empty list when it holds. Some judge a stream of steps from <c>Run.Steps</c>; the others make the
/// runs that they compare.
/// </summary>
/// <example>
/// <code>
/// Algorithm hmso = Catalog.Algorithm("hmso");
/// Benchmark brief = Catalog.Benchmark("mpb").With("environments", 1);
/// Assert.Empty(Invariants.Check(hmso, brief, seed: 0));
/// Assert.Empty(Invariants.Exclusion(Run.Steps(hmso, brief, seed: 0, run: 1), radius: 30));
/// </code>
/// </example>
public static partial class Invariants
{
    /// <summary>
    /// Makes every check but <see cref="Exclusion"/>, which not every algorithm promises. It runs the pair several times
    /// over and keeps every step in memory, so give it a short benchmark of a few thousand evaluations.
    /// </summary>
    public static ImmutableArray<string> Check(Algorithm algorithm, Benchmark benchmark, long seed) =>
        [
            .. Budget(algorithm, benchmark, seed),
            .. Purity(algorithm, benchmark, seed),
            .. Measures(algorithm, benchmark, seed),
            .. View(Run.Steps(algorithm, benchmark, seed, 1)),
            .. AskTell(algorithm, benchmark, seed),
            .. Resumption(algorithm, benchmark, seed),
        ];

    internal static IReadOnlyList<string> Budget(Algorithm algorithm, Benchmark benchmark, long seed) =>
        [.. Budget(Run.Steps(algorithm, benchmark, seed, 1)), .. Replay(algorithm, benchmark, seed)];

    internal static IReadOnlyList<string> Purity(Algorithm algorithm, Benchmark benchmark, long seed) =>
        Purity(Run.Steps(algorithm, benchmark, seed, 1), algorithm);

    internal static IReadOnlyList<string> Measures(Algorithm algorithm, Benchmark benchmark, long seed) =>
        Measures(Run.Steps(algorithm, benchmark, seed, 1));

    /// <summary>A message that is the same in every locale.</summary>
    private static string[] Failure(string check, int step, FormattableString fault) =>
        [$"{check}: step {Text.Of(step)}: {FormattableString.Invariant(fault)}"];

    private static IEnumerable<(int Number, T Item)> Numbered<T>(IEnumerable<T> items) =>
        items.Select((item, index) => (index + 1, item));

    private static IEnumerable<(int Step, Sample Sample)> Evaluations(
        IEnumerable<StepResult<BenchmarkObjective>> steps
    ) => steps.SelectMany((step, index) => step.Evaluations.Select(sample => (index + 1, sample)));

    private static bool IsUnstorable(Exception problem) =>
        problem is NotSupportedException || Json.IsMalformed(problem);

    private static string Show(ReadOnlySpan<double> point) =>
        $"({string.Join(", ", point.ToArray().Select(x => Text.Of(x)))})";

    private static string Show(Sample sample) => $"{Show(sample.Point.AsSpan())} = {Text.Of(sample.Value)}";
}
