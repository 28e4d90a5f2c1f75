using System.Text;
using Dynopt.Benchmarks;
using OxyPlot;

namespace Dynopt.Shell.Reports;

/// <summary>
/// The start of a two-dimensional run as an SVG that plays by itself: the sub-populations and the latest evaluations
/// over the landscape.
/// </summary>
internal static class Animation
{
    private const int Side = 480;
    private const int Caption = 32;
    private const int Height = Side + 2 * Caption;
    private const int Pixels = 96;
    private const int Scenes = 8;
    private const int FramesInScene = 8;
    private const int MostDots = 80;
    private const int MostSwarms = 100;
    private const int LongestScene = 20_000;
    private const double FrameSeconds = 0.25;
    private const double EvaluationRadius = 2;
    private const double MemberRadius = 3.5;
    private const double BestRadius = 6;

    public static string Draw(Algorithm algorithm, Benchmark benchmark, long seed, int run)
    {
        BenchmarkObjective start = benchmark.Start(seed, run);
        Box box =
            start.Landscape.Box.Dimensions == 2
                ? start.Landscape.Box
                : throw new DynoptException("An animation needs a run with 2 dimensions.");

        // A scene is an environment; a very long environment is shown alone, and only in part.
        Timing[] first = [.. start.Timing.Onward(start.Schedule).Take(Scenes)];
        (int Start, int Length)[] spans =
        [
            .. first
                .Take(first.Any(timing => timing.Length > LongestScene) ? 1 : Scenes)
                .Select(timing => ((int)timing.Start, Math.Min(timing.Length, LongestScene))),
        ];
        int frames = Math.Min(FramesInScene, spans.Min(span => span.Length));
        Landscape[] scenes = [.. start.Landscapes().Take(spans.Length)];

        // The frames crowd just after a change, when most happens.
        int[] ends =
        [
            .. from span in spans
            from part in Enumerable.Range(1, frames)
            select span.Start + Math.Max(part, span.Length * part * part / (frames * frames)),
        ];
        (List<Sample> samples, List<AlgorithmState> states) = Watch(Run.Steps(algorithm, benchmark, seed, run), ends);

        StringBuilder svg = new(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{Side}" height="{Height}" viewBox="0 0 {Side} {Height}" font-family="Arial, Helvetica, sans-serif" font-size="14">"""
        );
        svg.Append($"""<rect width="{Side}" height="{Height}" fill="white"/>""" + "\n");
        foreach ((int scene, Landscape landscape) in scenes.Index())
        {
            svg.Append(
                Timed(
                    scene,
                    scenes.Length,
                    ends.Length,
                    $"""<image y="{Caption}" width="{Side}" height="{Side}" href="data:image/png;base64,{Convert.ToBase64String(HeatMap(landscape))}"/>"""
                )
            );
        }

        ColouredSwarm[] swarms = [];
        bool shown = false;
        foreach ((int frame, int end) in ends.Index())
        {
            int scene = frame / frames;
            swarms = SwarmColours.Follow(swarms, [.. states[frame].Subpopulations.Where(IsDrawable).Take(MostSwarms)]);
            shown |= swarms.Length > 0;
            IEnumerable<Sample> latest = samples[Math.Max(spans[scene].Start, end - MostDots)..end];
            svg.Append(
                Timed(
                    frame,
                    ends.Length,
                    ends.Length,
                    $"""<text x="8" y="21">Environment {scene + 1}, evaluation {end}</text>"""
                        + Dots(box, latest.Select(sample => sample.Point), "white", EvaluationRadius)
                        + string.Concat(swarms.Select(swarm => Swarm(box, swarm)))
                )
            );
        }

        return svg.Append(Legend(shown)).Append("</svg>\n").ToString();
    }

    /// <summary>The evaluations up to the last frame, and for each frame the state from which its step began.</summary>
    private static (List<Sample> Samples, List<AlgorithmState> States) Watch(
        IEnumerable<StepResult<BenchmarkObjective>> steps,
        int[] ends
    )
    {
        (List<Sample> samples, List<AlgorithmState> states) = ([], []);
        AlgorithmState finished = AlgorithmState.Initial;
        foreach (StepResult<BenchmarkObjective> step in steps)
        {
            samples.AddRange(step.Evaluations);
            while (states.Count < ends.Length && ends[states.Count] <= samples.Count)
            {
                states.Add(finished);
            }

            if (states.Count == ends.Length)
            {
                break;
            }

            finished = step.State;
        }

        return (samples, states);
    }

    // A plugin's view is not to be trusted with the whole report.
    private static bool IsDrawable(Subpopulation swarm) =>
        !swarm.Members.IsDefault && swarm.Members.Append(swarm.Best.Point).All(point => point.AsSpan().Length == 2);

    private static string Swarm(Box box, ColouredSwarm coloured)
    {
        Subpopulation swarm = coloured.Swarm;
        string colour = swarm.Asleep ? SwarmColours.Asleep : coloured.Colour;
        return Dots(box, swarm.Members.Take(MostDots), colour, MemberRadius)
            + (swarm.Explores ? "" : Dots(box, [swarm.Best.Point], colour, BestRadius));
    }

    private static string Dots(Box box, IEnumerable<ImmutableArray<double>> points, string colour, double radius) =>
        Circles(
            points
                .Select(point => (X: (point[0] - box.Lower) / box.Width, Y: (box.Upper - point[1]) / box.Width))
                .Where(at => at is { X: >= 0 and <= 1, Y: >= 0 and <= 1 })
                .Select(at => (at.X * Side, Caption + at.Y * Side)),
            colour,
            radius
        );

    private static string Circles(IEnumerable<(double X, double Y)> centres, string colour, double radius) =>
        $"""<g fill="{colour}" stroke="black" stroke-width="{radius / 4}">"""
        + string.Concat(centres.Select(at => $"""<circle cx="{at.X:F0}" cy="{at.Y:F0}" r="{radius}"/>""").Distinct())
        + "</g>";

    private static string Legend(bool withSwarms)
    {
        static string Entry(int x, string colour, double radius, string label) =>
            Circles([(x, Height - Caption / 2)], colour, radius)
            + $"""<text x="{x + 10}" y="{Height - 12}" font-size="12">{label}</text>""";

        string evaluations = Entry(12, "white", EvaluationRadius, "latest evaluations");
        return withSwarms
            ? evaluations
                + Entry(146, SwarmColours.Exploring, MemberRadius, "explorer")
                + Entry(222, SwarmColours.Palette[0], MemberRadius, "swarm member")
                + Entry(344, SwarmColours.Palette[0], BestRadius, "its best")
                + Entry(418, SwarmColours.Asleep, BestRadius, "asleep")
            : evaluations;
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
            .. values.Select(value => (value - least) / range).Select(fraction => (byte)(255 * fraction * fraction)),
        ];
        return Png.Encode(
            Pixels,
            pixels,
            [.. OxyPalettes.Viridis(256).Colors.SelectMany(colour => (byte[])[colour.R, colour.G, colour.B])]
        );
    }
}
