using Spectre.Console;

namespace Dynopt.Shell.Reports;

/// <summary>Prints a table on stdout.</summary>
internal static class TerminalTable
{
    private const int UnlimitedWidth = 10_000;

    public static void Print(this Table table, Host host)
    {
        bool styled = host.OnTerminal && !Console.IsOutputRedirected;
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(host.Out),
                Ansi = styled ? AnsiSupport.Detect : AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = styled ? console.Profile.Width : UnlimitedWidth;
        Spectre.Console.Table drawn = new() { Border = TableBorder.Simple };
        foreach ((int column, string name) in table.Header.Index())
        {
            drawn.AddColumn(
                new TableColumn(new Spectre.Console.Text(name))
                {
                    Alignment = column < table.LabelColumns ? Justify.Left : Justify.Right,
                }
            );
        }

        foreach (ImmutableArray<TableCell> row in table.Rows)
        {
            drawn.AddRow(
                row.Select(cell => new Spectre.Console.Text(
                    cell.Text,
                    cell.Bold ? new Style(decoration: Decoration.Bold) : Style.Plain
                ))
            );
        }

        console.Write(drawn);
    }
}
