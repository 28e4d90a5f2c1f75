using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>A suspected cause of misses, and the experiment that tests it: some figures run again with one change.</summary>
/// <param name="Id">Names its files.</param>
/// <param name="Title">The cause in a few words.</param>
/// <param name="Reason">Why it is suspected, and what the experiment changes.</param>
/// <param name="Figures">The figures that are run again.</param>
/// <param name="Changes">Settings of the algorithm or, where it has no such parameter, of the problem.</param>
/// <param name="BudgetFactor">How many times the usual evaluations each environment gets.</param>
internal sealed record Cause(
    string Id,
    string Title,
    string Reason,
    FigureFilter Figures,
    ImmutableArray<(string Name, string Value)> Changes,
    int BudgetFactor
)
{
    public Setup Apply(Setup setup)
    {
        ILookup<bool, (string, string)> ofAlgorithm = Changes.ToLookup(c => setup.Algorithm.Settings.Has(c.Name));
        return new(
            setup.Algorithm.With(ofAlgorithm[true]),
            setup.Problem.With(ofAlgorithm[false]).With("change_every", BudgetFactor * setup.Problem.Schedule.Period)
        );
    }
}
