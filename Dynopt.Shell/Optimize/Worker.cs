namespace Dynopt.Shell.Optimize;

/// <summary>One place for a copy of the objective, which is started again after a crash if that is wanted.</summary>
internal sealed class Worker(Func<ObjectiveProcess> start, bool survivesCrashes, Host host) : IDisposable
{
    public const int MostCrashesInARow = 10;

    private int _crashes;

    /// <summary>Null before <see cref="Start"/>, and after a crash that was survived.</summary>
    public ObjectiveProcess? Process { get; private set; }

    public ObjectiveProcess Start() => Process ??= start();

    /// <summary>The value of the point, or NaN after a crash that is survived. A failure names the point.</summary>
    public double Evaluate(Question question, CancellationToken cancellation)
    {
        try
        {
            double value = Start().Evaluate(question, cancellation);
            _crashes = 0;
            return value;
        }
        catch (CrashException crash) when (survivesCrashes && crash.BeforeReading)
        {
            Dispose();
            return Evaluate(question, cancellation);
        }
        catch (CrashException crash) when (survivesCrashes && _crashes + 1 < MostCrashesInARow)
        {
            _crashes++;
            Process?.Forgive();
            Dispose();
            host.Say($"{crash.Message}\nThat was {question}. It counts as a failure, and the objective starts again.");
            return double.NaN;
        }
        catch (CrashException crash)
        {
            string advice = survivesCrashes
                ? $"That makes {MostCrashesInARow} crashes in a row, so Dynopt gives up."
                : "With --on-crash continue, such a point counts as a failure and the objective starts again.";
            throw new FailureException($"{crash.Message}\nThat was {question}. {advice}");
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
}
