using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>A way to score a run. Lower is better.</summary>
internal sealed record Measure(string Key, string Title, string Definition, Func<RunRecord, double> Of)
{
    public static Measure Offline { get; } =
        new(
            "offline_error",
            "Offline error",
            "The mean, over all evaluations, of the optimum minus the best value since the last change.",
            run => run.OfflineError
        );

    public static Measure BeforeChange { get; } =
        new(
            "best_error_before_change",
            "Best error before change",
            "The optimum minus the best value found in an environment, as a mean over the environments.",
            run => run.BestErrorBeforeChange
        );

    public static Measure Online { get; } =
        new(
            "online_error",
            "Online error",
            "The mean, over all evaluations, of the optimum minus the true value at the point evaluated: every trial is paid for.",
            run => run.OnlineError ?? throw new InvalidOperationException("A record of version 1 has no online error.")
        );

    public static ImmutableArray<Measure> All { get; } = [Offline, BeforeChange, Online];

    /// <summary>Its title within a sentence.</summary>
    public string Noun => Title.ToLowerInvariant();

    public static Measure Named(string typed) => Find(typed).OrThrow();

    /// <summary>By its key, of which a final <c>_error</c> may be left out.</summary>
    public static Either<string, Measure> Find(string typed) =>
        All.FirstOrDefault(measure => Names.Same(measure.Key, typed + "_error")) is { } found
            ? found
            : Names.Find(All, measure => measure.Key, typed, "measure");
}
