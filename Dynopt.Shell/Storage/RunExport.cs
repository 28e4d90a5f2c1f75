using System.Text.Json.Nodes;
using Dynopt.Benchmarks;

namespace Dynopt.Shell.Storage;

/// <summary>One run written out in full. Both files are streamed, so their size does not matter.</summary>
internal static class RunExport
{
    public static void To(string path, Action<TextWriter> write)
    {
        using StreamWriter writer = Files.Writable(path, () => new StreamWriter(path) { NewLine = "\n" });
        write(writer);
    }

    public static void Trace(
        TextWriter writer,
        BenchmarkObjective start,
        IEnumerable<Sample> samples,
        CancellationToken interruption
    )
    {
        Landscape first = start.Landscape;
        Trace(
            writer,
            first.Box.Dimensions,
            samples
                .TakeWhile(_ => !interruption.IsCancellationRequested)
                .Zip(start.EnvironmentIndices(), (sample, environment) =>
                    (environment + 1L, sample.Point.ToArray(), first.InOwnSense(sample.Value))
                )
        );
        interruption.ThrowIfCancellationRequested();
    }

    public static void Trace(
        TextWriter writer,
        int dimensions,
        IEnumerable<(long Environment, double[] Point, double Value)> evaluations
    )
    {
        long number = 0;
        Csv.Write(
            writer,
            evaluations
                .Select<(long Environment, double[] Point, double Value), string[]>(e =>
                    [Text.Of(++number), Text.Of(e.Environment), .. e.Point.Select(Text.Of), Text.Of(e.Value)]
                )
                .Prepend([
                    "evaluation",
                    "environment",
                    .. Enumerable.Range(1, dimensions).Select(j => $"x{Text.Of(j)}"),
                    "value",
                ])
        );
    }

    public static void Landscapes(TextWriter writer, BenchmarkObjective start, CancellationToken interruption)
    {
        string sense = start.Landscape.Minimized ? "minimize" : "maximize";
        string separator = $"{{\"sense\":\"{sense}\",\"environments\":[\n";
        foreach (Landscape landscape in start.Landscapes())
        {
            interruption.ThrowIfCancellationRequested();
            writer.Write(
                separator
                    + new JsonObject
                    {
                        ["optimum"] = landscape.InOwnSense(landscape.Optimum),
                        ["peaks"] = new JsonArray([.. Peaks(landscape)]),
                    }.ToJsonString()
            );
            separator = ",\n";
        }

        writer.Write("\n]}\n");
    }

    private static IEnumerable<JsonNode> Peaks(Landscape landscape) =>
        landscape switch
        {
            MpbLandscape mpb => mpb.Peaks.Select(peak => Peak(peak.Centre, peak.Height, peak.Width)),
            GmpbLandscape gmpb => gmpb.Peaks.Select(peak => new JsonObject
            {
                ["center"] = List(peak.Centre),
                ["height"] = peak.Height,
                ["widths"] = List(peak.Widths),
                ["tau"] = peak.Tau,
                ["eta"] = List(peak.Eta),
                ["rotation"] = new JsonArray([
                    .. peak.Centre.Select(
                        (_, row) =>
                            List(peak.Centre.Select((_, column) => peak.Rotation[column * peak.Centre.Length + row]))
                    ),
                ]),
            }),
            CompositionLandscape composed => composed.Components.Select(
                (component, i) =>
                    new JsonObject
                    {
                        ["center"] = List(component.Centre),
                        ["height"] = component.Height,
                        ["function"] = composed.Composition.Function(i).ToString().ToLowerInvariant(),
                        ["rotation"] = new JsonArray([.. composed.Composition.Rotation(i).Select(List)]),
                    }
            ),
            GdbgLandscape gdbg => gdbg.Components.Select(peak => Peak(peak.Centre, peak.Height, peak.Width)),
            FreePeaksLandscape free => free.Peaks.Select(
                (peak, i) =>
                    new JsonObject
                    {
                        ["center"] = List(peak.CentreIn(free.Cells[i])),
                        ["height"] = peak.Height,
                        ["shape"] = peak.Shape,
                        ["cell"] = new JsonArray([.. free.Cells[i].Select(side => List([side.Lower, side.Upper]))]),
                    }
            ),
            _ => [],
        };

    private static JsonObject Peak(ImmutableArray<double> centre, double height, double width) =>
        new()
        {
            ["center"] = List(centre),
            ["height"] = height,
            ["width"] = width,
        };

    private static JsonArray List(IEnumerable<double> numbers) =>
        new([.. numbers.Select(number => JsonValue.Create(number))]);
}
