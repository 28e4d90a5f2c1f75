using System.Text.RegularExpressions;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>An evaluation's number, from 1, and its point.</summary>
internal sealed record Question(long Number, double[] Point)
{
    public override string ToString() => $"evaluation {Text.Of(Number)}, the point {JournalLine.Spell(Point)}";
}

/// <summary>How questions and answers are spelled, and how long an answer may take.</summary>
/// <param name="Numbered">Whether both name their evaluation, so that any other line is the objective's log.</param>
/// <param name="Timeout">The longest wait for one answer.</param>
internal sealed partial record Protocol(bool Numbered, TimeSpan? Timeout)
{
    public string FlushAdvice =>
        (Numbered ? "An answer is the line `answer N VALUE`. " : "")
        + "If it has printed its answer, it must end the line and flush stdout (in Python: print(value, flush=True)).";

    public string Spell(Question question) =>
        (Numbered ? $"{Text.Of(question.Number)} " : "") + JournalLine.Spell(question.Point);

    /// <summary>Whether the line would be taken for the answer to some question.</summary>
    public bool IsAnswer(string line) =>
        Numbered ? NumberedAnswer().IsMatch(AnswerText.Plain(line)) : AnswerText.TryParse(line) is not null;

    public bool IsLog(string line) => Numbered && !IsAnswer(line);

    /// <summary>The value on a line that is not a log.</summary>
    public double Value(string line, Question question)
    {
        if (!Numbered)
        {
            return AnswerText.Parse(line);
        }

        GroupCollection parts = NumberedAnswer().Match(AnswerText.Plain(line)).Groups;
        return Text.ToNumber(parts["number"].Value) == question.Number
            ? AnswerText.Parse(parts["value"].Value)
            : throw new FailureException($"The objective printed {Text.Quote(line)}, which names another evaluation.");
    }

    public string Overdue(string what) =>
        $"Timeout: within {Text.Of(Timeout?.TotalSeconds ?? 0)} s the objective {what}";

    [GeneratedRegex(@"^answer\s+(?<number>[0-9]+)\s+(?<value>\S+)$")]
    private static partial Regex NumberedAnswer();
}
