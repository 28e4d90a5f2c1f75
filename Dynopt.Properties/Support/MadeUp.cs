using Dynopt.Experiments;

namespace Dynopt.Properties.Support;

/// <summary>Results with chosen errors, for testing what reports conclude.</summary>
internal static class MadeUp
{
    /// <summary>Ten runs of each cell, without those for which there is no error.</summary>
    public static Standings Standings(string[] algorithms, string[] problems, Func<Cell, int, double?> error)
    {
        var experiment = new Grid(
            [.. algorithms.Select(id => new Entry(id, null, [], ""))],
            [.. problems.Select(id => new Entry(id, null, [], ""))]
        )
        {
            Runs = 10,
        }.Expand(Registry.BuiltIn);
        RunRecord Record(RunId id) =>
            error(experiment.Cells[id.Cell], id.Run) is double offline
                ? new(id, 1, offline, 0, 0, "", null) { OnlineError = 0 }
                : null;
        return new(new(experiment, experiment.Runs.Select(Record).OfType<RunRecord>()), Measure.Offline);
    }
}
