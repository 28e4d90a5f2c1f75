using System.Text.Json.Nodes;
using Dynopt.Shell.Processes;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>The parent process as the objective: it reads points from our stdout, and writes values to our stdin.</summary>
internal sealed class StdioCaller(Protocol protocol, Recorder recorder, ParkingRequest parking, Host host) : IObjective
{
    private readonly InputLines _lines = new(host.In, protocol.LongestLine);
    private long? _first;

    public bool OutlivesSignals => false;

    public bool Evaluate(IReadOnlyList<Question> questions, Action<Question, Reading?> answered)
    {
        // One at a time, since the caller may ask to park after any.
        Question question = questions[0];
        _first ??= question.Number;
        Print(protocol.Spell(question));
        WaitClock clock = new();
        while (AwaitLine(question, clock) is { } line)
        {
            switch (AnswerText.Words(line))
            {
                case ["best"]:
                    Print(Readout.Result(recorder.State.Optimizer));
                    break;
                case ["changed"]:
                    recorder.Record(new JournalLine.Change());
                    break;
                case ["park"]:
                    parking.ParkNow();
                    break;
                case ["park", "now"]:
                    parking.ParkNow();
                    return true;
                case ["visited", .. var words] when Visit(words, question.Number):
                    return true;
                case not ["visited", ..] when !protocol.IsLog(line):
                    answered(question, Read(line, question));
                    return true;
            }
        }

        return false;
    }

    /// <summary>The caller owns the plant, and hears of a failure by the result.</summary>
    public bool Recover() => false;

    /// <summary>It does not wait for the end of stdin, since the caller may be waiting for ours.</summary>
    public void End(bool isComplete)
    {
        while (isComplete && _first is not null && _lines.TryRead(TimeSpan.Zero, out string? line) && line is not null)
        {
            if (protocol.IsAnswer(line))
            {
                recorder.ReviseDoubt(null, _first);
                throw new FailureException(
                    $"The caller wrote {Text.Quote(line)} after the last value. With a line too many, none of its values can be tied to a point."
                );
            }
        }
    }

    public void Dispose() { }

    private string? AwaitLine(Question question, WaitClock clock)
    {
        while (true)
        {
            host.Interruption.ThrowIfCancellationRequested();
            if (_lines.TryRead(InputLines.Glance, out string? line))
            {
                return line;
            }

            if (clock.Poll() > protocol.Timeout)
            {
                throw new FailureException(protocol.Overdue($"gave no answer to {question}. {protocol.FlushAdvice}"));
            }
        }
    }

    private Reading Read(string line, Question question)
    {
        try
        {
            return protocol.Read(line, question);
        }
        catch (FailureException failure)
        {
            throw new FailureException($"{failure.Message}\nThat was at {question}.");
        }
    }

    /// <summary>Records an evaluation at the caller's own point, or prints why not.</summary>
    private bool Visit(string[] words, long number)
    {
        JournalLine.Answer answer;
        try
        {
            answer = CheckedVisit(words, number);
        }
        catch (Exception refusal) when (refusal is DynoptException or FailureException)
        {
            Print(new JsonObject { ["refused"] = refusal.Message }.ToJsonString());
            return false;
        }

        recorder.Record(new JournalLine.Visit(answer.Point), answer);
        return true;
    }

    private JournalLine.Answer CheckedVisit(string[] words, long number)
    {
        Optimizer optimizer = recorder.State.Optimizer;
        int axes = optimizer.Bounds.Length;
        double[] numbers = [.. words.Select(AnswerText.TryParse).TakeWhile(x => x is not null).OfType<double>()];
        if (numbers.Length != axes + 1)
        {
            throw new DynoptException(
                $"`visited` takes {Text.Of(axes + 1)} numbers: one for each axis, and then the value."
            );
        }

        if (recorder.State.Early.Count > 0)
        {
            throw new DynoptException("The journal ends inside a batch, whose points must be answered first.");
        }

        ImmutableArray<double> point = optimizer.Goal.Checked([.. numbers[..axes]], "The point").OrThrow();
        Reading reading = AnswerText.Checked(AnswerText.Parse(string.Join(' ', words[axes..])), optimizer, number);
        return JournalLine.Answer.Of(number, reading, [.. point]);
    }

    private void Print(string line)
    {
        host.Out.Write(line + "\n");
        host.Out.Flush();
    }
}
