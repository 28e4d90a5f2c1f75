using Dynopt.Parameters;

namespace Dynopt.Live;

/// <summary>Checks the names of a goal's outputs and conditions, and those that a reading gives.</summary>
internal static class ReadingNames
{
    /// <summary>A name must survive the command's <c>NAME=NUMBER</c>, so that journals and the library agree.</summary>
    public static IEnumerable<string> MistakesIn(string? name, string whose)
    {
        if (name is not { Length: > 0 and <= Capacity.NameLength } || name.Any(IsSeparator))
        {
            yield return $"{Text.Quote(name ?? "")} cannot be the name of {whose}: it must be one word of up to "
                + $"{Capacity.NameLength} characters, without '='.";
        }
    }

    /// <summary>The subject is how messages name the reading. A complete one has every output and condition.</summary>
    public static IEnumerable<string> MistakesIn(Reading reading, Goal goal, string subject, bool complete)
    {
        if (reading.Numbers.Count(number => !goal.Uses(number.Key)) > Capacity.OtherNames)
        {
            yield return $"{subject} has more than {Capacity.OtherNames} names beside the axes, limits and conditions.";
            yield break;
        }

        foreach (IGrouping<string, double> given in reading.Numbers.GroupBy(n => n.Key, n => n.Value))
        {
            if (!goal.Uses(given.Key) && given.Key is not { Length: > 0 and <= Capacity.NameLength })
            {
                yield return $"{subject} has the name {Text.Quote(given.Key ?? "")}. A name has 1 to {Capacity.NameLength} characters.";
            }
            else if (given.Count() > 1)
            {
                yield return $"{subject} gives {Text.Quote(given.Key!)} more than once.";
            }
            else if (complete && goal.Uses(given.Key) && !double.IsFinite(given.First()))
            {
                yield return $"{subject} gives {Text.Quote(given.Key!)} as {Text.Of(given.First())}, which is not a finite number.";
            }
        }

        foreach (string name in complete ? goal.Limits.Select(limit => limit.Name).Concat(goal.Conditions) : [])
        {
            if (!reading.Numbers.Any(number => number.Key == name))
            {
                string kind = goal.Conditions.Contains(name) ? "a condition" : "an output with a limit";
                yield return $"{subject} lacks {Text.Quote(name)}, which is {kind}.";
            }
        }
    }

    private static bool IsSeparator(char c) => char.IsWhiteSpace(c) || char.IsControl(c) || c == '=';
}
