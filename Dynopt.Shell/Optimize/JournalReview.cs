using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>What <c>dynopt replay</c> and <c>dynopt report</c> do with the folder of an optimization.</summary>
internal sealed class JournalReview(string path, Registry registry, Host host)
{
    private readonly Optimization _optimization = Manifest.ReadOptimization(path);
    private readonly Journal _journal = new(path);
    private JournalHistory? _history;

    private string? Doubt =>
        _journal.DoubtfulFrom is long from
            ? $"The answers from evaluation {Text.Of(from)} on may belong to other points, and are left out."
            : null;

    public void Replay(string? trace)
    {
        Optimizer last = Steps().Select(step => step.After.Optimizer).LastOrDefault(_optimization.Start(registry));
        if (trace is not null)
        {
            RunExport.To(trace, writer =>
                RunExport.Trace(
                    writer,
                    last.Bounds.Length,
                    Steps().Select(step => (1 + step.After.Changes, step.Answer.Point, step.Answer.Value))
                )
            );
        }

        SayDoubt();
        host.Out.WriteLine($"All {Text.Of(last.Evaluations)} journalled evaluations replay bit for bit.");
    }

    /// <summary>The report as the journal stands. A later call replays only the lines that have been added since.</summary>
    public Document Build()
    {
        long? doubtful = _journal.DoubtfulFrom;
        JournalHistory history = (doubtful is null ? _history : null) ?? new(new(_optimization.Start(registry)));
        _history = null;
        foreach (JournalLine.Answer answer in _journal.Replay(history.State, doubtful, host.Interruption))
        {
            history.Add(answer);
        }

        // After a fault, or with lines left out, the next call must begin again.
        _history = doubtful is null ? history : null;
        Document report = OptimizationReport.Build(_optimization, history, JournalClock.Read(path));
        if (Doubt is { } doubt)
        {
            report.Warn("Incomplete", doubt);
        }

        return report;
    }

    public void Report()
    {
        Document report = Build();
        report.Save(path);
        report.PrintSummary(host);
        SayDoubt();
        host.Say($"Report: {Path.Combine(path, "report.md")} (and report.html)");
    }

    private IEnumerable<(JournalLine.Answer Answer, JournalState After)> Steps()
    {
        JournalState state = new(_optimization.Start(registry));
        return _journal.Replay(state, _journal.DoubtfulFrom, host.Interruption).Select(answer => (answer, state));
    }

    private void SayDoubt()
    {
        if (Doubt is { } doubt)
        {
            host.Say(doubt);
        }
    }
}
