using System.Text.RegularExpressions;
using LanguageExt;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Dynopt.Shell.Input;

/// <summary>Turns Tomlyn's syntax tree into nodes, and goes on after a mistake wherever the rest still makes sense.</summary>
internal sealed partial class TomlReader(string file)
{
    private const int MostKeys = 200;
    private const int MostSyntaxErrors = 20;

    private readonly List<string> _mistakes = [];
    private readonly Dictionary<int, string> _brokenLines = [];

    public static Validation<string, Partial<TomlNode>> Parse(string text, string file)
    {
        TomlReader reader = new(file);
        Partial<TomlNode?> root = Mistakes.Catch<TomlNode?>(
            () => reader.Syntax(text.Split('\n')) is { } document ? reader.Root(document) : null,
            null
        );
        ImmutableArray<string> mistakes = [.. reader._mistakes, .. root.Mistakes];
        return root.Value is null
            ? Validation<string, Partial<TomlNode>>.Fail(mistakes.ToSeq())
            : new Partial<TomlNode>(root.Value, mistakes);
    }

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

    [GeneratedRegex(@"^\s*[\w.-]+\s*=")]
    private static partial Regex KeyOfLine();

    // From 2^53 on a double drops digits, and a seed needs them all.
    private static string NumberText(FloatValueSyntax number) =>
        Math.Abs(number.Value) >= 1L << 53 && number.Token?.Text is { } typed
            ? typed.Replace("_", "", StringComparison.Ordinal)
            : Text.Of(number.Value);

    /// <summary>After an error in a line <c>key = value</c>, that value is blanked and the file parsed again.</summary>
    private DocumentSyntax? Syntax(string[] lines)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(string.Join('\n', lines), file, validate: false);
        }
        catch (TomlException problem)
        {
            _mistakes.Add($"{file}: not valid TOML: {problem.Message}");
            return null;
        }

        // Only the first is sure: the others may follow from it.
        IEnumerable<DiagnosticMessage> errors = document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error);
        if (errors.MinBy(d => d.Span.Start.Line) is not { } error)
        {
            return document;
        }

        int line = error.Span.Start.Line;
        string source = lines.ElementAtOrDefault(line) ?? "";
        string mistake =
            $"{Origin(line)}: {Text.Quote(source.Trim())} is not valid TOML. {Advice(source) ?? error.Message}";
        if (!_brokenLines.TryAdd(line, mistake))
        {
            return null;
        }

        _mistakes.Add(mistake);
        bool endsHere = source.Count(c => c is '[' or '{') == source.Count(c => c is ']' or '}');
        if (
            !endsHere
            || _brokenLines.Count == MostSyntaxErrors
            || KeyOfLine().Match(source) is not { Success: true } key
        )
        {
            return null;
        }

        lines[line] = $"{key.Value} ''";
        return Syntax(lines);
    }

    private string Origin(int line) => $"{file}:{Text.Of(line + 1)}";

    private string Origin(SyntaxNode syntax) => Origin(syntax.Span.Start.Line);

    private TomlNode.Table Root(DocumentSyntax document)
    {
        TomlNode.Table root = new("", Origin(0), []);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            Fill(OpenTable(root, table), table.Items);
        }

        return root;
    }

    /// <summary>A second field of the same name is noted as a mistake, and belongs to no table.</summary>
    private T Add<T>(TomlNode.Table table, T field)
        where T : TomlNode
    {
        if (table.Field(field.Key).Case is TomlNode earlier)
        {
            _mistakes.Add(field.Mistake($"{Text.Quote(field.Key)} is given twice; the first is at {earlier.Origin}."));
        }
        else
        {
            table.Children.Add(
                table.Children.Count < MostKeys
                    ? field
                    : throw new DynoptException(field.Mistake($"A table may have at most {MostKeys} keys."))
            );
        }

        return field;
    }

    private TomlNode.Table OpenTable(TomlNode.Table root, TableSyntaxBase syntax)
    {
        string[] path = Path(syntax.Name);
        TomlNode.Table table = new(path[^1], Origin(syntax), []);
        TomlNode.Table owner = root;
        foreach (string name in path[..^1])
        {
            object? found = owner.Field(name).Case;
            if ((found is TomlNode.Sequence list ? list.Children.LastOrDefault() : found) is not TomlNode.Table inner)
            {
                _mistakes.Add(table.Mistake($"[{Text.Quote(string.Join('.', path))}] needs a [[{name}]] above it."));
                return table;
            }

            owner = inner;
        }

        if (syntax is not TableArraySyntax)
        {
            return Add(owner, table);
        }

        (
            owner.Field(table.Key).Case as TomlNode.Sequence
            ?? Add(owner, new TomlNode.Sequence(table.Key, table.Origin, []))
        ).Children.Add(table);
        return table;
    }

    private TomlNode.Table Fill(TomlNode.Table table, IEnumerable<KeyValueSyntax?> pairs)
    {
        foreach (KeyValueSyntax pair in pairs.OfType<KeyValueSyntax>())
        {
            // The first mention of a part of a dotted key makes its table.
            string[] path = Path(pair.Key);
            TomlNode.Table owner = path[..^1]
                .Aggregate(table, (outer, name) =>
                    outer.Field(name).Case is TomlNode.Table { IsDotted: true } open
                        ? open
                        : Add(outer, new TomlNode.Table(name, Origin(pair), [], IsDotted: true))
                );
            Add(owner, Convert(pair, path[^1], pair.Value));
        }

        return table;
    }

    private TomlNode Convert(SyntaxNode place, string name, ValueSyntax? value)
    {
        string origin = Origin(place);
        TomlNode Scalar(string text) => new TomlNode.Scalar(name, origin, text);
        TomlNode Unreadable(string why)
        {
            _mistakes.Add($"{origin}: {Text.Quote(name)} {why}");
            return new TomlNode.Unreadable(name, origin, _mistakes[^1]);
        }

        return value switch
        {
            _ when _brokenLines.TryGetValue(place.Span.Start.Line, out string? why) => new TomlNode.Unreadable(
                name,
                origin,
                why
            ),
            _ when $"{name}{(value as StringValueSyntax)?.Value}".Contains(
                    TextFile.Undecodable,
                    StringComparison.Ordinal
                ) => Unreadable("holds a character in an unknown encoding. Save the file as UTF-8."),
            ArraySyntax array => new TomlNode.Sequence(
                name,
                origin,
                [.. array.Items.Select(item => Convert(item, name, item.Value))]
            ),
            InlineTableSyntax table => Fill(new(name, origin, []), table.Items.Select(item => item.KeyValue)),
            StringValueSyntax text => Scalar(text.Value ?? ""),

            // The parser wraps hexadecimal, octal and binary numbers of 64 bits around to negative ones.
            IntegerValueSyntax { Value: < 0, Token.Text: ['0', ..] typed } => Unreadable(
                $"is {typed}, and the largest whole number is {Text.Of(long.MaxValue)}."
            ),
            IntegerValueSyntax whole => Scalar(Text.Of(whole.Value)),
            FloatValueSyntax number => Scalar(NumberText(number)),
            BooleanValueSyntax flag => Scalar(flag.Value ? "true" : "false"),
            _ => Unreadable("cannot be a date or a time. Put it in quotes if it is text."),
        };
    }
}
