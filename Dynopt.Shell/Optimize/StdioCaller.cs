using System.Collections.Concurrent;
using System.Diagnostics;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>The parent process as the objective: it reads points from our stdout, and writes values to our stdin.</summary>
internal sealed class StdioCaller : IObjective
{
    private const int MostWaitingLines = 1024;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    private readonly Protocol _protocol;
    private readonly Recorder _recorder;
    private readonly Parking _parking;
    private readonly Host _host;

    // Filled by a thread of its own, since a read of stdin cannot be interrupted.
    private readonly BlockingCollection<string> _lines = new(MostWaitingLines);
    private long? _first;

    public StdioCaller(Protocol protocol, Recorder recorder, Parking parking, Host host)
    {
        (_protocol, _recorder, _parking, _host) = (protocol, recorder, parking, host);
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public bool Evaluate(
        IReadOnlyList<Question> questions,
        Action<Question, double> answered,
        CancellationToken cancellation
    )
    {
        // One at a time, since the caller may ask to park after any.
        Question question = questions[0];
        _first ??= question.Number;
        Print(_protocol.Spell(question));
        if (AwaitAnswer(question, cancellation) is not { } line)
        {
            return false;
        }

        answered(question, _protocol.Value(line, question));
        return true;
    }

    /// <summary>It does not wait for the end of stdin, since the caller may be waiting for ours.</summary>
    public void Finish(CancellationToken cancellation)
    {
        while (_first is not null && _lines.TryTake(out string? line))
        {
            if (_protocol.IsAnswer(line))
            {
                _recorder.ReviseDoubt(null, _first);
                throw new FailureException(
                    $"The caller wrote {Text.Quote(line)} after the last value. With a line too many, none of its values can be tied to a point."
                );
            }
        }
    }

    public void Abandon() { }

    public void Dispose() { }

    private void Listen()
    {
        while (_host.In.ReadLine() is { } line)
        {
            _lines.Add(line);
        }

        _lines.CompleteAdding();
    }

    private string? AwaitAnswer(Question question, CancellationToken cancellation)
    {
        Stopwatch clock = Stopwatch.StartNew();
        while (!_lines.IsCompleted)
        {
            if (_lines.TryTake(out string? line, (int)Glance.TotalMilliseconds, cancellation) && !Serve(line))
            {
                return line;
            }

            if (clock.Elapsed > _protocol.Timeout)
            {
                throw new FailureException(_protocol.Overdue($"gave no answer to {question}. {_protocol.FlushAdvice}"));
            }
        }

        return null;
    }

    /// <summary>Acts on a line, unless it stands in the place of the answer.</summary>
    private bool Serve(string line)
    {
        switch (AnswerText.Plain(line))
        {
            case "best":
                Print(Readout.Result(_recorder.State.Optimizer));
                return true;
            case "changed":
                _recorder.Record(new JournalLine.Change());
                return true;
            case "park":
                _parking.Request();
                return true;
            default:
                return _protocol.IsLog(line);
        }
    }

    private void Print(string line)
    {
        _host.Out.Write(line + "\n");
        _host.Out.Flush();
    }
}
