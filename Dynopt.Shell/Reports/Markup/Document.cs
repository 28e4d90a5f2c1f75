using System.Text.RegularExpressions;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Reports;

/// <summary>
/// A report in the making: its Markdown, the files beside it, and the part of it that the terminal shows.
/// </summary>
internal sealed partial class Document(string title)
{
    private const int MostRows = 120;
    private const int MostColumns = 25;
    private const int MostPrintedRows = 60;

    private readonly List<string> _blocks = [];
    private readonly Dictionary<string, string> _files = [];
    private readonly List<Action<Host>> _summary = [];

    public string Markdown =>
        string.Join("\n\n", _blocks.Prepend($"# {Escape.Markdown(title)}")).ReplaceLineEndings("\n") + "\n";

    public void Heading(string text, int level = 2) => _blocks.Add($"{new string('#', level)} {Escape.Markdown(text)}");

    /// <summary>Adds Markdown of our own. Users' text in it must have been escaped.</summary>
    public void Prose(string markdown) => _blocks.Add(markdown);

    public void Bullets(IEnumerable<string> texts) =>
        _blocks.Add(string.Join('\n', texts.Select(text => $"- {Escape.Markdown(text)}")));

    /// <summary>Plain sentences that the terminal shows too. The first is the conclusion, in bold.</summary>
    public void Conclude(string conclusion, params IReadOnlyList<string> details)
    {
        _blocks.Add($"**{Escape.Markdown(conclusion)}**");
        if (details.Count > 0)
        {
            Bullets(details);
        }

        _summary.Add(host => host.Out.WriteLine(string.Join('\n', details.Prepend(conclusion))));
    }

    /// <summary>Puts a warning above all else on the page.</summary>
    public void Warn(string kind, string text) => _blocks.Insert(0, $"> **{kind}.** {Escape.Markdown(text)}");

    public void AlsoPrint(string line) => _summary.Add(host => host.Out.WriteLine(line));

    /// <summary>
    /// Adds as much of a table as fits on a page. With a name, the whole is written beside it as CSV and LaTeX.
    /// </summary>
    public void Add(Table table, string? name = null)
    {
        int columns = Math.Min(table.Header.Length, MostColumns);
        int rows = Math.Min(table.Rows.Length, MostRows);
        _blocks.Add(
            (
                table with
                {
                    Header = table.Header[..columns],
                    Rows = [.. table.Rows.Take(rows).Select(row => row[..columns])],
                }
            ).ToMarkdown()
        );
        if (columns < table.Header.Length || rows < table.Rows.Length)
        {
            Prose(
                $"This is the start of a table of {Readable.Count(table.Rows.Length, "row")} and {Readable.Count(table.Header.Length, "column")}."
                    + (name is null ? "" : $" All of it is in `tables/{name}.csv`.")
            );
        }

        if (name is not null)
        {
            Attach($"tables/{name}.csv", table.ToCsv());
            Attach($"tables/{name}.tex", table.ToLatex());
        }
    }

    public void AlsoPrint(Table table) => _summary.Insert(0, host =>
        {
            (table with { Rows = [.. table.Rows.Take(MostPrintedRows)] }).Print(host);
            if (table.Rows.Length > MostPrintedRows)
            {
                host.Out.WriteLine(
                    $"({Readable.Count(table.Rows.Length - MostPrintedRows, "more row")} in the report's tables)"
                );
            }
        });

    public void Plot(string name, string description, string svg)
    {
        Attach($"plots/{name}.svg", svg);
        _blocks.Add($"![{Escape.Markdown(description)}](plots/{name}.svg)");
    }

    public void Attach(string path, string content) => _files[path] = content;

    public void Save(string folder, bool reloads = false)
    {
        foreach ((string path, string content) in _files)
        {
            Files.Replace(Path.Combine(folder, path), content);
        }

        RemoveStale(folder);
        Files.Replace(Path.Combine(folder, "report.md"), Markdown);
        Files.Replace(Path.Combine(folder, "report.html"), HtmlPage.Render(title, Markdown, _files, reloads));
    }

    public void PrintSummary(Host host) => _summary.ForEach(print => print(host));

    /// <summary>Deletes what an earlier report wrote and this one does not, which would pass for a present result.</summary>
    private void RemoveStale(string folder)
    {
        string[] stale =
        [
            .. ((string[])["plots", "tables", "cec2025"])
                .Select(name => Path.Combine(folder, name))
                .Where(Directory.Exists)
                .SelectMany(inner => Directory.GetFiles(inner, "*", SearchOption.AllDirectories))
                .Select(file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'))
                .Where(file => Generated().IsMatch(file) && !_files.ContainsKey(file)),
        ];
        foreach (FileInfo file in stale.Select(name => new FileInfo(Path.Combine(folder, name))))
        {
            file.Delete();
            if (file.Directory is { } emptied && !emptied.EnumerateFileSystemInfos().Any())
            {
                emptied.Delete();
            }
        }
    }

    // Only the names that come and go with the results. Any other file may be the user's.
    [GeneratedRegex(
        @"^(cec2025/[a-z0-9-]+/F\d+\.dat"
            + @"|plots/((sweep|offline|current|recovery|boxes|position|named)-\d+|animation|critical-difference|against-published|best|value|failures|delays)\.svg"
            + @"|tables/(ranks|tests|all-runs|misses|unexplained|(against-|own-)?published|gdbg(-\d+)?-(score|losses|marks))\.(csv|tex))$"
    )]
    private static partial Regex Generated();
}
