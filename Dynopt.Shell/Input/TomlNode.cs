using LanguageExt;

namespace Dynopt.Shell.Input;

/// <summary>A TOML value with its key and its origin (file and line), so that every message can name them.</summary>
internal abstract record TomlNode(string Key, string Origin)
{
    private const int LongestLabel = 200;

    public bool IsTable => this is Table;

    public IReadOnlyList<TomlNode> Fields => (this as Table)?.Children ?? [];

    public Option<TomlNode> Field(string name) =>
        Fields.FirstOrDefault(field => Names.Same(field.Key, name)) is { } found ? found : Option<TomlNode>.None;

    public Validation<string, TomlNode> Required(string name) =>
        Field(name).ToValidation(Mistake($"{Text.Quote(name)} is missing."));

    public Validation<string, string> AsText() =>
        this is Scalar scalar
            ? Validation<string, string>.Success(scalar.Value)
            : Refuse<string>("must be a single value.");

    /// <summary>Text for people: one line of limited length.</summary>
    public Validation<string, string> AsLabel() =>
        AsText()
            .Bind(text =>
                text.Trim() is { Length: > 0 and <= LongestLabel } label
                && !label.Any(c => char.IsControl(c) || c >= '\uFFFE')
                    ? Validation<string, string>.Success(label)
                    : Refuse<string>($"must be one line of 1 to {LongestLabel} characters.")
            );

    public Validation<string, long> AsWhole(long lower, long upper) =>
        AsText().Bind(text => Mistakes.Catch(() => Numbers.Whole($"{Origin}: {Key}", text, lower, upper)));

    /// <summary>The items of a list; anything else is a list of itself.</summary>
    public Validation<string, ImmutableArray<TomlNode>> AsList() =>
        this switch
        {
            Sequence { Children: [] } => Refuse<ImmutableArray<TomlNode>>("is an empty list."),
            Sequence list => list.Children.ToImmutableArray(),
            _ => ImmutableArray.Create(this),
        };

    public string Mistake(string message) => $"{Origin}: {message}";

    private Validation<string, T> Refuse<T>(string why) =>
        Validation<string, T>.Fail(Prelude.Seq1((this as Unreadable)?.Why ?? Mistake($"{Text.Quote(Key)} {why}")));

    /// <summary>A number, a word or a text, as text.</summary>
    internal sealed record Scalar(string Key, string Origin, string Value) : TomlNode(Key, Origin);

    internal sealed record Sequence(string Key, string Origin, List<TomlNode> Children) : TomlNode(Key, Origin);

    internal sealed record Table(string Key, string Origin, List<TomlNode> Children, bool IsDotted = false)
        : TomlNode(Key, Origin);

    /// <summary>Stands for a value that is wrong in itself, so that its key is not reported as missing too.</summary>
    internal sealed record Unreadable(string Key, string Origin, string Why) : TomlNode(Key, Origin);
}
