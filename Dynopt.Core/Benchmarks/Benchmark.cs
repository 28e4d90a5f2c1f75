using Dynopt.Benchmarks;
using Dynopt.Parameters;
using LanguageExt;
using Schedule = Dynopt.Benchmarks.Schedule;

namespace Dynopt;

/// <summary>A dynamic test problem with its settings.</summary>
/// <example>
/// <code>
/// Benchmark irregular = Catalog.Benchmark("mpb").With("shape", "gaussian").With("change_spread", 0.6);
/// double error = Run.Execute(Catalog.Algorithm("vigil"), irregular, seed: 0, run: 1).OfflineError;
/// </code>
/// </example>
public sealed class Benchmark : IConfigurable<Benchmark>
{
    private readonly Func<Settings, Draws, Landscape> _first;
    private readonly Action<Settings>? _check;

    private Benchmark(
        string id,
        string summary,
        Settings settings,
        Func<Settings, Draws, Landscape> first,
        Action<Settings>? check = null
    ) => (Id, Summary, Settings, _first, _check) = (id, summary, settings, first, check);

    /// <summary>The name that users type.</summary>
    public string Id { get; }

    /// <summary>Raised whenever the same seed would give other landscapes.</summary>
    public int Revision => Settings.Revision;

    /// <summary>What it is, in one line.</summary>
    public string Summary { get; }

    /// <summary>The values of its parameters.</summary>
    public Settings Settings { get; }

    internal Schedule Schedule => Schedule.From(Settings);

    /// <summary>
    /// Defines a benchmark by its first landscape. Besides its own parameters it gets <c>change_every</c>,
    /// <c>change_spread</c>, <c>environments</c>, <c>changes</c>, <c>noise</c> and <c>drift</c>.
    /// </summary>
    public static Benchmark Define(
        string id,
        int revision,
        string summary,
        IEnumerable<Parameter> parameters,
        Func<Settings, Draws, Landscape> first
    ) => new(id, summary, new Settings(id, revision, parameters.Concat(Schedule.Parameters)), first);

    /// <summary>The benchmark with one parameter set to a number.</summary>
    /// <exception cref="DynoptException">There is no such parameter, or the value is out of range.</exception>
    public Benchmark With(string name, double value) => With(name, Text.Of(value));

    /// <summary>The benchmark with one parameter set as on the command line.</summary>
    /// <exception cref="DynoptException">There is no such parameter, or the value is out of range.</exception>
    public Benchmark With(string name, string value) => this.With([(name, value)]);

    Either<string, Benchmark> IConfigurable<Benchmark>.TryWith(string name, string value) =>
        Settings.With(name, value).Map(settings => new Benchmark(Id, Summary, settings, _first, _check));

    Benchmark? IConfigurable<Benchmark>.AtRevision(int revision) =>
        Settings.AtRevision(revision) is { } settings ? new(Id, Summary, settings, _first, _check) : null;

    /// <summary>The objective of one run, before its first evaluation. Runs count from 1.</summary>
    /// <exception cref="DynoptException">The settings contradict each other.</exception>
    public BenchmarkObjective Start(long seed, int run)
    {
        Schedule schedule = Schedule;
        Draws draws = new(Rng.For(seed, run, RngPurpose.Landscape));
        Landscape first = _first(Settings, draws);
        return new(
            schedule,
            Epoch.Begin(first, draws, schedule.Drift),
            Timing.First(schedule, seed, run),
            Rng.For(seed, run, RngPurpose.Noise),
            Tally.Empty with
            {
                Response = first.Response,
            }
        );
    }

    /// <summary>Throws where the settings contradict each other. Without a check of its own, making a landscape tells.</summary>
    internal void Validate()
    {
        if (_check is null)
        {
            Start(0, 1);
        }
        else
        {
            _check(Settings);
        }
    }

    /// <summary>Declares a quick check of the settings, for a benchmark whose landscapes can take long to make.</summary>
    internal Benchmark CheckedBy(Action<Settings> check) => new(Id, Summary, Settings, _first, check);

    internal Benchmark Preset(string id, string summary, params (string Name, string Value)[] defaults) =>
        new(id, summary, Settings.Preset(id, defaults), _first, _check);
}
