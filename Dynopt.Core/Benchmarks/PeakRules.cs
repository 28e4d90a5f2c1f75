using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>What MPB and GMPB have in common: a box, peaks with heights and widths, and how far those move.</summary>
internal sealed class PeakRules(Settings settings)
{
    public const int MostPeaks = 10_000;

    public static readonly Parameter Peaks = Parameter.Whole("peaks", 10, 1, MostPeaks, "Number of peaks (m).");
    public static readonly Parameter Dimensions = Parameter.Whole(
        "dimensions",
        5,
        1,
        Box.MostDimensions,
        "Number of axes (D)."
    );
    private static readonly Parameter ShiftLength = Parameter.Number(
        "shift",
        1,
        0,
        1e6,
        "Distance that each peak moves at a change (s)."
    );
    private static readonly Parameter Lower = Parameter.Number("lower", 0, -1e6, 1e6, "Lower limit of every axis.");
    private static readonly Parameter Upper = Parameter.Number("upper", 100, -1e6, 1e6, "Upper limit of every axis.");
    private static readonly Parameter MinHeight = Parameter.Number("min_height", 30, 0, 1e9, "Lowest height.");
    private static readonly Parameter MaxHeight = Parameter.Number("max_height", 70, 0, 1e9, "Greatest height.");
    private static readonly Parameter HeightStep = Parameter.Number(
        "height_severity",
        7,
        0,
        1e9,
        "Deviation of a change in height."
    );
    private static readonly Parameter MinWidth = Parameter.Number("min_width", 1, 0, 1e9, "Lowest width (slope).");
    private static readonly Parameter MaxWidth = Parameter.Number("max_width", 12, 0, 1e9, "Greatest width (slope).");
    private static readonly Parameter WidthStep = Parameter.Number(
        "width_severity",
        1,
        0,
        1e9,
        "Deviation of a change in width."
    );
    private static readonly Parameter PeakStep = Parameter.Whole(
        "peaks_severity",
        0,
        0,
        MostPeaks,
        "At a change up to this many peaks appear or vanish; from 1 to `peaks` remain."
    );

    public static ImmutableArray<Parameter> Parameters { get; } =
    [
        Peaks,
        Dimensions,
        ShiftLength,
        Lower,
        Upper,
        MinHeight,
        MaxHeight,
        HeightStep,
        MinWidth,
        MaxWidth,
        WidthStep,
        PeakStep,
    ];

    public int Count { get; } = settings.Whole(Peaks);

    public Box Box { get; } =
        settings.Number(Lower) < settings.Number(Upper)
            ? new(settings.Whole(Dimensions), settings.Number(Lower), settings.Number(Upper))
            : throw new DynoptException("lower must be less than upper.");

    public double Shift { get; } = settings.Number(ShiftLength);

    public Interval Heights { get; } = Between(settings, MinHeight, MaxHeight);

    public double HeightSeverity { get; } = settings.Number(HeightStep);

    public Interval Widths { get; } = Between(settings, MinWidth, MaxWidth);

    public double WidthSeverity { get; } = settings.Number(WidthStep);

    public Interval Coordinates => new(Box.Lower, Box.Upper);

    private int CountSeverity { get; } = settings.Whole(PeakStep);

    public static Interval Between(Settings settings, Parameter lower, Parameter upper) =>
        settings.Number(lower) <= settings.Number(upper)
            ? new(settings.Number(lower), settings.Number(upper))
            : throw new DynoptException(
                $"{lower.Name} ({Text.Of(settings.Number(lower))}) must not exceed {upper.Name} ({Text.Of(settings.Number(upper))})."
            );

    public static double Blend(double from, double to, double fraction) => from + fraction * (to - from);

    public static ImmutableArray<double> Blend(ImmutableArray<double> from, ImmutableArray<double> to, double fraction)
    {
        double[] blend = new double[from.Length];
        for (int j = 0; j < blend.Length; j++)
        {
            blend[j] = Blend(from[j], to[j], fraction);
        }

        return blend.Seal();
    }

    /// <summary>Blends each peak with its later self. One that is about to vanish stays as it is until then.</summary>
    public static ImmutableArray<T> Blend<T>(ImmutableArray<T> from, ImmutableArray<T> to, double fraction)
        where T : IPeak<T>
    {
        T[] blend = from.Draft();
        for (int i = 0, later = 0; i < blend.Length && later < to.Length; i++)
        {
            blend[i] = blend[i].Serial == to[later].Serial ? blend[i].Toward(to[later++], fraction) : blend[i];
        }

        return blend.Seal();
    }

    /// <summary>
    /// Moves every peak, then lets some vanish or appear. The peaks stay in the order of their serials.
    /// </summary>
    public ImmutableArray<T> Change<T>(ImmutableArray<T> peaks, Func<T, T> move, Func<long, T> create, Draws draws)
        where T : IPeak<T>
    {
        List<T> next = [.. peaks.Select(move)];
        if (CountSeverity > 0)
        {
            int wanted = next.Count + draws.Index(2 * CountSeverity + 1) - CountSeverity;
            int count = (int)Math.Round(new Interval(1, Count).Reflect(wanted).Value);
            while (next.Count > count)
            {
                next.RemoveAt(draws.Index(next.Count));
            }

            while (next.Count < count)
            {
                next.Add(create(next[^1].Serial + 1));
            }
        }

        return [.. next];
    }
}

/// <summary>A peak that can be followed from one environment to the next.</summary>
internal interface IPeak<T>
{
    long Serial { get; }

    T Toward(T later, double fraction);
}
