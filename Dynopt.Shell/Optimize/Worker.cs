namespace Dynopt.Shell.Optimize;

/// <summary>One place for a copy of the objective, which is started again after a crash if that is wanted.</summary>
internal sealed class Worker(Func<ObjectiveProcess> start, ObjectiveSettings settings, Host host) : IDisposable
{
    public const int MostCrashesInARow = 10;

    // A signal to all of a service's processes can end the objective just before it shows here.
    private static readonly TimeSpan TimeForSignal = TimeSpan.FromMilliseconds(200);

    private int _crashes;

    /// <summary>Null before <see cref="Start"/>, and after a crash that was survived.</summary>
    public ObjectiveProcess? Process { get; private set; }

    public ObjectiveProcess Start() => Process ??= start();

    /// <summary>The reading at the point, or null after a crash that counts as its failure. A failure names the point.</summary>
    public Reading? Evaluate(Question question, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                try
                {
                    Reading reading = Start().Evaluate(question, cancellation);
                    _crashes = 0;
                    return reading;
                }
                catch (CrashException crash)
                {
                    if (Survive(crash, question))
                    {
                        return null;
                    }
                }
            }
        }
        catch (FailureException failure)
        {
            throw new FailureException($"{failure.Message}\nThat was at {question}.");
        }
    }

    public void Dispose()
    {
        Process?.Dispose();
        Process = null;
    }

    /// <summary>Ends the crashed program, if the run goes on. True if the point is to blame, false to ask for it again.</summary>
    private bool Survive(CrashException crash, Question question)
    {
        bool byOurSignal = crash.WasSignalled && host.Interruption.WaitHandle.WaitOne(TimeForSignal);
        (settings.Parks ? host.Abort : host.Interruption).ThrowIfCancellationRequested();

        // A program that ends after each answer does no harm.
        bool isHarmless = crash.IsUndelivered && crash.HadAnswered;
        if (!settings.SurvivesCrashes || !isHarmless && ++_crashes == MostCrashesInARow)
        {
            string advice = settings.SurvivesCrashes
                ? $"That makes {MostCrashesInARow} crashes in a row, so Dynopt gives up."
                : "With --on-crash continue, such a point counts as a failure and the objective starts again.";
            throw new FailureException($"{crash.Message} {advice}");
        }

        bool counts = !crash.IsUndelivered && !byOurSignal;
        if (!isHarmless)
        {
            host.Say(
                $"{crash.Message}\nThat was at {question}. "
                    + (
                        counts
                            ? "It counts as a failure, and the objective starts again."
                            : "The objective starts again, and gets the same point."
                    )
            );
        }

        (ObjectiveProcess? crashed, Process) = (Process, null);
        crashed?.Forgive();
        crashed?.End(isComplete: false);
        return counts;
    }
}
