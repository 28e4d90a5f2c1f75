using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Dynopt.Shell.Input;

/// <summary>A TOML value that knows its key and line, so that every message can name them.</summary>
internal sealed partial class TomlNode(string file, int line, string key)
{
    private const int LongestLabel = 200;
    private const int MostKeys = 200;

    private readonly List<TomlNode> _children = [];
    private string? _scalar;
    private bool _isTable;
    private bool _isDotted;

    public string Key => key;

    public string Origin => $"{file}:{Text.Of(line)}";

    /// <summary>A number, a word or a text, as text.</summary>
    public string Scalar => _scalar ?? throw Refusal($"{Text.Quote(key)} must be a single value.");

    /// <summary>Text for people: one line of limited length.</summary>
    public string Label =>
        Scalar.Trim() is { Length: > 0 and <= LongestLabel } label
        && !label.Any(c => char.IsControl(c) || c >= '\uFFFE')
            ? label
            : throw Refusal($"{Text.Quote(key)} must be one line of 1 to {LongestLabel} characters.");

    public bool IsTable => _isTable;

    /// <summary>The items of a list; anything else is a list of itself.</summary>
    public IReadOnlyList<TomlNode> Items =>
        _scalar is not null || _isTable ? [this]
        : _children.Count > 0 ? _children
        : throw Refusal($"{Text.Quote(key)} is an empty list.");

    public IReadOnlyList<TomlNode> Fields =>
        _isTable ? _children : throw Refusal($"{Text.Quote(key)} must be a table.");

    public static TomlNode Parse(string text, string file)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, file, validate: false);
        }
        catch (TomlException problem)
        {
            throw new DynoptException($"{file}: not valid TOML: {problem.Message}");
        }

        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            string source = text.Split('\n').ElementAtOrDefault(error.Span.Start.Line) ?? "";
            throw new DynoptException(
                $"{file}:{Text.Of(error.Span.Start.Line + 1)}: {Text.Quote(source.Trim())} is not valid TOML. {Advice(source) ?? error.Message}"
            );
        }

        TomlNode root = new(file, 1, "") { _isTable = true };
        root.Fill(document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            root.OpenTable(table).Fill(table.Items);
        }

        return root;
    }

    public TomlNode? Find(string name) => Fields.FirstOrDefault(field => Names.Same(field.Key, name));

    public TomlNode Require(string name) => Find(name) ?? throw Refusal($"{Text.Quote(name)} is missing.");

    public long Whole(long lower, long upper) => Numbers.Whole($"{Origin}: {key}", Scalar, lower, upper);

    public DynoptException Refusal(string message) => new($"{Origin}: {message}");

    private static string? Advice(string source)
    {
        string code = source.Split('#')[0];
        string? value = code.Split('=') is [_, string assigned] ? assigned.Trim() : null;
        return source switch
        {
            _ when source.AsSpan().ContainsAny("“”‘’") => "Use straight quotes.",
            _ when source.AsSpan().ContainsAny("\u00A0\u202F\u200B\uFEFF") =>
                "It holds an invisible character, such as a no-break space.",
            _ when code.Contains(TextFile.Undecodable, StringComparison.Ordinal) => "Save the file as UTF-8.",
            _ when value is null || value.AsSpan().ContainsAny("\"'[{") => null,
            _ when LongNumber().IsMatch(value) => $"It is beyond the largest whole number, {Text.Of(long.MaxValue)}.",
            _ =>
                "Text needs quotes, a list needs brackets, and a decimal number needs a point: \"hmso\", [1, 10], 0.5.",
        };
    }

    [GeneratedRegex("^([+-]?[1-9]|0[xob])[0-9a-fA-F_]{16,}$")]
    private static partial Regex LongNumber();

    private static string[] Path(KeySyntax? syntax) =>
        [
            .. (syntax?.DotKeys.Select(item => item.Key) ?? [])
                .Prepend(syntax?.Key)
                .Select(part =>
                    (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""
                ),
        ];

    // The parser wraps hexadecimal, octal and binary numbers of 64 bits around to negative ones.
    private static string WholeText(IntegerValueSyntax whole, TomlNode node) =>
        whole.Value < 0 && whole.Token?.Text is ['0', ..] typed
            ? throw node.Refusal(
                $"{Text.Quote(node.Key)} is {typed}, and the largest whole number is {Text.Of(long.MaxValue)}."
            )
            : Text.Of(whole.Value);

    // From 2^53 on a double drops digits, and a seed needs them all.
    private static string NumberText(FloatValueSyntax number) =>
        Math.Abs(number.Value) >= 1L << 53 && number.Token?.Text is { } typed
            ? typed.Replace("_", "", StringComparison.Ordinal)
            : Text.Of(number.Value);

    private TomlNode Child(SyntaxNode syntax, string name) => new(file, syntax.Span.Start.Line + 1, name);

    private TomlNode Add(TomlNode field)
    {
        if (Find(field.Key) is { } earlier)
        {
            throw field.Refusal($"{Text.Quote(field.Key)} is given twice; the first is at {earlier.Origin}.");
        }

        _children.Add(
            _children.Count < MostKeys ? field : throw field.Refusal($"A table may have at most {MostKeys} keys.")
        );
        return field;
    }

    private TomlNode OpenTable(TableSyntaxBase syntax)
    {
        string[] path = Path(syntax.Name);
        TomlNode owner = path[..^1]
            .Aggregate(this, (node, name) =>
                node.Find(name)?.Items[^1]
                ?? throw Child(syntax, name)
                    .Refusal($"[{Text.Quote(string.Join('.', path))}] needs a [[{name}]] above it.")
            );
        TomlNode table = Child(syntax, path[^1]);
        table._isTable = true;
        if (syntax is not TableArraySyntax)
        {
            return owner.Add(table);
        }

        TomlNode list = owner.Find(table.Key) is { _scalar: null, _isTable: false } open
            ? open
            : owner.Add(Child(syntax, table.Key));
        list._children.Add(table);
        return table;
    }

    private void Fill(IEnumerable<KeyValueSyntax?> pairs)
    {
        foreach (KeyValueSyntax pair in pairs.OfType<KeyValueSyntax>())
        {
            string[] path = Path(pair.Key);
            path[..^1]
                .Aggregate(this, (table, name) => table.DottedTable(pair, name))
                .Add(Convert(pair, path[^1], pair.Value));
        }
    }

    /// <summary>The table that a part of a dotted key names. Its first mention makes it.</summary>
    private TomlNode DottedTable(SyntaxNode place, string name)
    {
        if (Find(name) is { _isDotted: true } open)
        {
            return open;
        }

        TomlNode table = Child(place, name);
        table._isTable = table._isDotted = true;
        return Add(table);
    }

    private TomlNode Convert(SyntaxNode place, string name, ValueSyntax? value)
    {
        TomlNode node = Child(place, name);
        switch (value)
        {
            case ArraySyntax array:
                node._children.AddRange(array.Items.Select(item => Convert(item, name, item.Value)));
                break;
            case InlineTableSyntax table:
                node._isTable = true;
                node.Fill(table.Items.Select(item => item.KeyValue));
                break;
            default:
                node._scalar = value switch
                {
                    StringValueSyntax text => text.Value ?? "",
                    IntegerValueSyntax whole => WholeText(whole, node),
                    FloatValueSyntax number => NumberText(number),
                    BooleanValueSyntax flag => flag.Value ? "true" : "false",
                    _ => throw node.Refusal(
                        $"{Text.Quote(name)} cannot be a date or a time. Put it in quotes if it is text."
                    ),
                };
                break;
        }

        return $"{name}{node._scalar}".Contains(TextFile.Undecodable, StringComparison.Ordinal)
            ? throw node.Refusal(
                $"{Text.Quote(name)} holds a character in an unknown encoding. Save the file as UTF-8."
            )
            : node;
    }
}
