using Dynopt.Shell.Processes;
using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Experiments;

/// <summary>An algorithm in another language, as the command line gave it. Its command starts once for each run.</summary>
internal sealed class ExternalProgram(string name, ImmutableArray<string> command, TimeSpan? timeout, Host host)
{
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private int _warnings;
    private int _batchWarnings;

    public string Name => name;

    /// <summary>The arguments that give the same program to another dynopt.</summary>
    public ImmutableArray<string> Arguments =>
        [
            $"--external={name}",
            .. timeout is { } limit ? [$"--timeout={Text.Of(limit.TotalSeconds)}"] : (string[])[],
            "--",
            .. command,
        ];

    /// <summary>Refuses an experiment that has no use for it.</summary>
    public void CheckIsIn(Experiment experiment)
    {
        if (experiment.External is not { } stored || !Names.Same(stored, name))
        {
            throw new DynoptException(
                $"--external names {Text.Quote(name)}, but the algorithms are {Readable.List(experiment.Algorithms.Select(a => a.Item.Id).Distinct())}."
            );
        }
    }

    /// <summary>Makes the run, or returns null if <paramref name="proceed"/> stops it.</summary>
    public RunRecord? Make(Experiment experiment, RunId id, Func<long, bool> proceed, CancellationToken cancellation) =>
        RunRecord.Make(experiment, id, (benchmark, curves) =>
        {
            ExternalRun run = new(benchmark, experiment.Seed, id.Run, curves);
            foreach (long made in Converse(run, Subject(experiment, id), cancellation))
            {
                if (!proceed(made) && !run.IsFinished)
                {
                    break;
                }
            }

            return run.Close();
        });

    /// <summary>Every evaluation of the run.</summary>
    public IEnumerable<Sample> Samples(Experiment experiment, RunId id)
    {
        ExternalRun run = new(experiment.ProblemOf(id.Cell).Item, experiment.Seed, id.Run, curves: null);
        return Converse(run, Subject(experiment, id), host.Interruption).SelectMany(_ => run.LastBatch);
    }

    private static string Subject(Experiment experiment, RunId id) => $"Run {id} ({experiment.Describe(id)})";

    /// <summary>Yields the number of evaluations in each batch, until the budget is spent.</summary>
    private IEnumerable<long> Converse(ExternalRun run, string subject, CancellationToken cancellation)
    {
        using ChildProcess child = ChildProcess.Start(command);
        string message = run.Opening;
        string? batch = null;
        FailureException Failure(string what) =>
            new($"{subject} failed after {Readable.Count(run.Evaluations, "evaluation")}: the program {what}");

        while (!run.IsFinished)
        {
            long before = run.Evaluations;
            try
            {
                // If it has closed its stdin, what it printed last tells more than that does.
                child.WriteLine(message, timeout, cancellation);
                batch = child.ReadLine(timeout, cancellation) ?? throw Failure(Ending(child) + LastWords(child, batch));
                bool isAhead = before > 0 && child.UnreadInput > message.Length;
                message = run.Answer(batch);
                if (isAhead || !run.IsFinished && child.HasLine())
                {
                    WarnOfExtraBatch(subject, run.Evaluations);
                }
            }
            catch (TimeoutException)
            {
                throw Failure(
                    $"did not answer within {Text.Of(timeout.GetValueOrDefault().TotalSeconds)} s.{LastWords(child, batch)} It must end each line, and flush."
                );
            }
            catch (FormatException fault)
            {
                throw Failure($"printed {Text.Quote(batch ?? "")}. {fault.Message}");
            }

            yield return run.Evaluations - before;
        }

        // It may print one more batch before it sees the end.
        int batches = 0;
        void Count(string line)
        {
            if (run.IsBatch(line) && ++batches == 2)
            {
                WarnOfExtraBatch(subject, run.Evaluations);
            }
        }

        if (Dismiss(child, message, Count, cancellation) is { } oddity && Interlocked.Increment(ref _warnings) == 1)
        {
            host.Say(
                $"Warning: {subject} is complete and counts, but the program then {oddity}. It should end when its input does."
            );
        }
    }

    // Not a failure, since an algorithm may send batches ahead on purpose, and pair the values with them itself.
    private void WarnOfExtraBatch(string subject, long evaluations)
    {
        if (Interlocked.Increment(ref _batchWarnings) == 1)
        {
            host.Say(
                $"Warning: {subject} printed a batch too many, by evaluation {Text.Of(evaluations)}. From there on, each line of values "
                    + "that the program reads belongs to an earlier batch than its last. Unless that is meant, its results are wrong."
            );
        }
    }

    private static string Ending(ChildProcess child) =>
        child.WaitForExit(TimeSpan.FromSeconds(1))
            ? $"exited with code {Text.Of(child.ExitCode.GetValueOrDefault())} before the budget was spent."
            : "closed its stdout before the budget was spent.";

    private static string LastWords(ChildProcess child, string? batch) =>
        (child.UnfinishedLine, batch) switch
        {
            ([_, ..] unfinished, _) => $" It printed {Text.Quote(unfinished)} without a line end.",
            (_, null) => " It printed nothing.",
            _ => $" Its last line was {Text.Quote(batch)}.",
        };

    /// <summary>Sends the last values and lets the program end. Returns what was odd about that, if anything.</summary>
    private string? Dismiss(ChildProcess child, string values, Action<string> printed, CancellationToken cancellation)
    {
        TimeSpan patience = timeout ?? TimeToEnd;
        try
        {
            child.WriteLine(values, patience, cancellation);
        }
        catch (TimeoutException)
        {
            return "did not read its last values";
        }

        child.CloseInput();
        WaitClock clock = new();
        for (bool hasEnded = false; !hasEnded && clock.Poll() < patience;)
        {
            cancellation.ThrowIfCancellationRequested();

            // In this order: all that it printed before its exit is then in the pipe.
            bool hadExited = child.ExitCode is not null;
            if (child.TryReadLine(Glance, out string? line) && line is not null)
            {
                printed(line);
            }
            else
            {
                hasEnded = hadExited || child.OutputHasEnded && child.WaitForExit(Glance);
            }
        }

        return child.ExitCode switch
        {
            0 => null,
            int code => $"exited with code {Text.Of(code)}",
            null => $"was killed, since it went on for {Text.Of(patience.TotalSeconds)} s",
        };
    }
}
