using System.Net;
using System.Text;
using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Dynopt.Shell.Reports;

/// <summary>A report's Markdown as one page that needs no other file.</summary>
internal static class HtmlPage
{
    private const string Reload = "\n<meta http-equiv=\"refresh\" content=\"2\">";
    private const string Style = """
        :root { color-scheme: light dark; --rule: #8886; }
        body { font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
        h2 { border-bottom: 1px solid var(--rule); margin-top: 2.2rem; }
        table { border-collapse: collapse; display: block; overflow-x: auto; margin: 1rem 0; font-size: 14px; font-variant-numeric: tabular-nums; }
        th, td { border-bottom: 1px solid var(--rule); padding: .25rem .7rem; text-align: left; }
        td[style*="right"] { white-space: nowrap; }
        tbody tr:nth-child(odd) { background: #8881; }
        img { max-width: 100%; border-radius: 4px; }
        pre { background: #8882; padding: .8rem; overflow-x: auto; }
        blockquote { border-left: 4px solid #d55e00; margin: 0; padding-left: 1rem; }
        """;

    public static string Render(string title, string markdown, IReadOnlyDictionary<string, string> files, bool reloads)
    {
        MarkdownPipeline pipeline = new MarkdownPipelineBuilder().UsePipeTables().DisableHtml().Build();
        MarkdownDocument document = Markdown.Parse(markdown, pipeline);
        foreach (LinkInline image in document.Descendants<LinkInline>().Where(link => link.IsImage))
        {
            image.Url =
                "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(files[image.Url ?? ""]));
        }

        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">{(reloads ? Reload : "")}
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            {document.ToHtml(pipeline).Replace(" ± ", "&nbsp;±&nbsp;", StringComparison.Ordinal)}</body>
            </html>

            """.ReplaceLineEndings("\n");
    }
}
