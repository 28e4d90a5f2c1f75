using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Experiments;

/// <summary>
/// A parameter with one value, or several to sweep. The origin (a file and line, or a flag) opens any message.
/// </summary>
internal sealed record Assignment(string Name, ImmutableArray<string> Values, string Origin)
{
    /// <summary>Reads NAME=VALUE, where a comma list is a sweep.</summary>
    public static Validation<string, Assignment> Parse(string typed, string flag) =>
        typed.LastIndexOf('=') is > 0 and int at
            ? new Assignment(typed[..at], [.. typed[(at + 1)..].Split(',')], flag)
            : $"{flag} takes NAME=VALUE, not {Text.Quote(typed)}.";

    /// <summary>The name without the <c>owner.</c> that may stand before it.</summary>
    public string Parameter => Name[(Name.LastIndexOf('.') + 1)..];

    /// <summary>Whether the entry has the parameter, and is its owner if one is named.</summary>
    public bool Reaches(Entry entry, Settings settings) =>
        settings.Has(Parameter) && (Parameter == Name || entry.IsNamed(Name[..Name.LastIndexOf('.')]));
}

/// <summary>An algorithm or a problem as a user wrote it down.</summary>
internal sealed record Entry(string Id, string? Label, ImmutableArray<Assignment> Assignments, string Origin)
{
    /// <summary>An algorithm's own number of runs, in place of the experiment's.</summary>
    public int? Runs { get; init; }

    public bool IsNamed(string name) => Names.Same(Id, name) || Names.Same(Label ?? Id, name);
}
