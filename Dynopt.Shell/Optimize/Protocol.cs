using System.Text.RegularExpressions;
using Dynopt.Shell.Processes;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>An evaluation's number, from 1, and its point.</summary>
internal sealed record Question(long Number, double[] Point)
{
    public override string ToString() => $"evaluation {Text.Of(Number)}, the point {JournalLine.Spell(Point)}";
}

/// <summary>How questions and answers are spelled, and how long the objective is waited for.</summary>
/// <param name="Numbered">Whether both name their evaluation, so that any other line is the objective's log.</param>
/// <param name="Timeout">The longest wait for one answer.</param>
/// <param name="Grace">The time that a program gets at each stage of stopping it, if the user has set that.</param>
internal sealed partial record Protocol(bool Numbered, TimeSpan? Timeout = null, TimeSpan? Grace = null)
{
    public const int UsualGraceSeconds = 10;

    // A program that has overrun its time is probably hung, and with --on-crash continue the run waits for its end.
    private static readonly TimeSpan GraceWhenOverdue = TimeSpan.FromSeconds(3);

    /// <summary>In bytes. A log can run long without a line end, as a progress bar does.</summary>
    public int LongestLine => Numbered ? ChildProcess.LongestLine : 1 << 20;

    public TimeSpan GracePeriod => Grace ?? TimeSpan.FromSeconds(UsualGraceSeconds);

    public string FlushAdvice =>
        (Numbered ? "An answer is the line `answer N VALUE`. " : "")
        + "If it has printed its answer, it must end the line and flush stdout (in Python: print(value, flush=True)).";

    public string Spell(Question question) =>
        (Numbered ? $"{Text.Of(question.Number)} " : "") + JournalLine.Spell(question.Point);

    /// <summary>Whether the line would be taken for the answer to some question.</summary>
    public bool IsAnswer(string line) =>
        Numbered ? NumberedAnswer().IsMatch(AnswerText.Plain(line)) : AnswerText.IsAnswer(line);

    public bool IsLog(string line) => Numbered && !IsAnswer(line);

    /// <summary>The reading on a line that is not a log.</summary>
    public Reading Read(string line, Question question)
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

    /// <summary>The time from closing a program's input to SIGTERM. Null is for as long as it takes.</summary>
    public TimeSpan? TimeToEnd(bool isComplete, bool isOverdue) =>
        Grace
        ?? (
            isOverdue ? GraceWhenOverdue
            : isComplete && !(Timeout < GracePeriod) ? Timeout
            : GracePeriod
        );

    public string Overdue(string what) =>
        $"Timeout: within {Text.Of(Timeout?.TotalSeconds ?? 0)} s the objective {what}";

    [GeneratedRegex(@"^answer\s+(?<number>[0-9]+)\s+(?<value>\S+(\s+[^\s=]*=.*)?)$")]
    private static partial Regex NumberedAnswer();
}
