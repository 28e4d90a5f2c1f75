namespace Dynopt.Experiments;

/// <summary>One algorithm on one problem, each with all its settings.</summary>
internal sealed record Setup(Algorithm Algorithm, Benchmark Problem)
{
    public string Key => Experiment.Key(Algorithm, Problem);
}
