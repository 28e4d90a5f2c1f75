using System.Text;
using OxyPlot;

namespace Dynopt.Shell.Reports;

/// <summary>
/// The start of a two-dimensional run as an SVG that plays by itself: the latest evaluations over the landscape.
/// </summary>
internal static class Animation
{
    private const int Side = 480;
    private const int Caption = 32;
    private const int Pixels = 96;
    private const int Scenes = 8;
    private const int FramesInScene = 8;
    private const int MostDots = 80;
    private const int LongestScene = 20_000;
    private const double FrameSeconds = 0.25;

    public static string Draw(Algorithm algorithm, Benchmark benchmark, long seed, int run)
    {
        BenchmarkObjective start = benchmark.Start(seed, run);
        Box box =
            start.Landscape.Box.Dimensions == 2
                ? start.Landscape.Box
                : throw new DynoptException("An animation needs a run with 2 dimensions.");

        // A scene is an environment; a very long environment is shown alone, and only in part.
        int length = Math.Min(benchmark.Schedule.Period, LongestScene);
        int frames = Math.Min(FramesInScene, length);
        Landscape[] scenes = [.. start.Landscapes().Take(length < benchmark.Schedule.Period ? 1 : Scenes)];
        Sample[] samples =
        [
            .. Run.Steps(algorithm, benchmark, seed, run)
                .SelectMany(step => step.Evaluations)
                .Take(scenes.Length * length),
        ];

        StringBuilder svg = new(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{Side}" height="{Side + Caption}" viewBox="0 0 {Side} {Side + Caption}" font-family="Arial, Helvetica, sans-serif" font-size="14">"""
        );
        svg.Append($"""<rect width="{Side}" height="{Side + Caption}" fill="white"/>""" + "\n");
        foreach ((int scene, Landscape landscape) in scenes.Index())
        {
            svg.Append(
                Timed(
                    scene,
                    scenes.Length,
                    scenes.Length * frames,
                    $"""<image y="{Caption}" width="{Side}" height="{Side}" href="data:image/png;base64,{Convert.ToBase64String(HeatMap(landscape))}"/>"""
                )
            );
        }

        for (int frame = 0; frame < scenes.Length * frames; frame++)
        {
            // The frames crowd just after a change, when most happens.
            int scene = frame / frames;
            int part = frame % frames + 1;
            int end = scene * length + Math.Max(part, length * part * part / (frames * frames));
            IEnumerable<string> dots = samples[Math.Max(scene * length, end - MostDots)..end]
                .Select(sample =>
                    (X: (sample.Point[0] - box.Lower) / box.Width, Y: (box.Upper - sample.Point[1]) / box.Width)
                )
                .Where(at => at is (>= 0 and <= 1, >= 0 and <= 1))
                .Select(at => $"""<circle cx="{at.X * Side:F0}" cy="{Caption + at.Y * Side:F0}" r="3.5"/>""")
                .Distinct();
            svg.Append(
                Timed(
                    frame,
                    scenes.Length * frames,
                    scenes.Length * frames,
                    $"""<text x="8" y="21">Environment {scene + 1}, evaluation {end}</text><g fill="white" stroke="black">{string.Concat(dots)}</g>"""
                )
            );
        }

        return svg.Append("</svg>\n").ToString();
    }

    /// <summary>
    /// Shows the content during one of several equal turns. A viewer that cannot animate shows the first.
    /// </summary>
    private static string Timed(int turn, int turns, int frames, string content) =>
        $"""<g visibility="{(turn == 0 ? "visible" : "hidden")}"><animate attributeName="visibility" calcMode="discrete" values="hidden;visible;hidden" """
        + $"""keyTimes="0;{(double)turn / turns:F5};{(turn + 1.0) / turns:F5}" dur="{frames * FrameSeconds}s" repeatCount="indefinite"/>{content}</g>"""
        + "\n";

    private static byte[] HeatMap(Landscape landscape)
    {
        Box box = landscape.Box;
        double[] values =
        [
            .. Enumerable
                .Range(0, Pixels * Pixels)
                .Select(n =>
                    landscape.Value([
                        box.Lower + (n % Pixels + 0.5) / Pixels * box.Width,
                        box.Upper - (n / Pixels + 0.5) / Pixels * box.Width,
                    ])
                ),
        ];

        // Squaring spends more of the colours near the tops, where the differences matter.
        double least = values.Min();
        double range = Math.Max(landscape.Optimum - least, double.Epsilon);
        byte[] pixels =
        [
            .. values.Select(value => (value - least) / range).Select(share => (byte)(255 * share * share)),
        ];
        return Png.Encode(
            Pixels,
            pixels,
            [.. OxyPalettes.Viridis(256).Colors.SelectMany(colour => (byte[])[colour.R, colour.G, colour.B])]
        );
    }
}
