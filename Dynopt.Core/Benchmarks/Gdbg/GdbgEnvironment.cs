using Dynopt.Numerics;

namespace Dynopt.Benchmarks;

/// <summary>GDBG's change types T1 to T6, in order.</summary>
internal enum ChangeType
{
    SmallStep,
    LargeStep,
    Random,
    Chaotic,
    Recurrent,
    RecurrentWithNoise,
}

/// <summary>A peak of F1, or a function of a composition, which makes no use of the width.</summary>
internal readonly record struct GdbgComponent(ImmutableArray<double> Centre, double Height, double Width);

/// <summary>The components of a GDBG problem in one environment, and the rules by which they change.</summary>
/// <param name="Type">How they change.</param>
/// <param name="Components">The components now.</param>
/// <param name="First">Those of the first environment, to whose centres recurrent changes return.</param>
/// <param name="PairingSeed">Gives the pairings of the axes that recurrent changes use in every period.</param>
/// <param name="Changes">The changes so far (t).</param>
internal sealed record GdbgEnvironment(
    ChangeType Type,
    ImmutableArray<GdbgComponent> Components,
    ImmutableArray<GdbgComponent> First,
    long PairingSeed,
    int Changes
)
{
    private const int Period = 12;
    private const double HeightSeverity = 5;
    private const double WidthSeverity = 0.5;
    private const double NoiseSeverity = 0.8;

    /// <summary>The axes in a random order. Each two in a row are a plane, and an odd one out rests.</summary>
    public static int[] Pairing(int dimensions, Draws draws)
    {
        int[] axes = [.. Enumerable.Range(0, dimensions)];
        draws.Shuffle<int>(axes);
        return axes;
    }

    public GdbgEnvironment Next(Draws draws) =>
        this with
        {
            Components = Type switch
            {
                ChangeType.Chaotic => [.. Components.Select(Chaotic)],
                ChangeType.Recurrent or ChangeType.RecurrentWithNoise => Recurring(draws),
                _ => [.. Components.Select(component => Stepped(component, draws))],
            },
            Changes = Changes + 1,
        };

    public GdbgEnvironment Toward(GdbgEnvironment next, double fraction) =>
        this with
        {
            Components =
            [
                .. Components.Zip(next.Components, (now, later) =>
                    new GdbgComponent(
                        PeakRules.Blend(now.Centre, later.Centre, fraction),
                        PeakRules.Blend(now.Height, later.Height, fraction),
                        PeakRules.Blend(now.Width, later.Width, fraction)
                    )
                ),
            ],
        };

    private static GdbgComponent Chaotic(GdbgComponent component) =>
        new(
            [.. component.Centre.Select(x => Logistic(x, Gdbg.Coordinates))],
            Logistic(component.Height, Gdbg.Heights),
            Logistic(component.Width, Gdbg.Widths)
        );

    private static double Logistic(double value, Interval range)
    {
        double y = (value - range.Lower) / range.Length;
        return range.Lower + range.Length * (3.67 * y * (1 - y));
    }

    private static double MovedUnlessOutside(double value, double step, Interval range) =>
        range.Contains(value + step) ? value + step : value;

    /// <summary>From 0 to 1 and back in each cycle.</summary>
    private static double Wave(double cycles) => (1 + PortableMath.Sin(Math.Tau * cycles)) / 2;

    /// <summary>The centre rotated about the origin, by an angle in each plane, and clipped to the box.</summary>
    private static ImmutableArray<double> Rotated(ImmutableArray<double> centre, int[] pairing, Func<double> nextAngle)
    {
        double[] x = centre.Draft();
        for (int n = 0; n + 1 < pairing.Length; n += 2)
        {
            (int a, int b, double angle) = (pairing[n], pairing[n + 1], nextAngle());
            (double sin, double cos) = (PortableMath.Sin(angle), PortableMath.Cos(angle));
            (x[a], x[b]) = (
                Gdbg.Coordinates.Clamp(x[a] * cos + x[b] * sin),
                Gdbg.Coordinates.Clamp(x[b] * cos - x[a] * sin)
            );
        }

        return x.Seal();
    }

    private GdbgComponent Stepped(GdbgComponent component, Draws draws) =>
        new(
            Rotated(component.Centre, Pairing(component.Centre.Length, draws), () => Step(Math.Tau, draws)),
            MovedUnlessOutside(component.Height, HeightSeverity * Step(Gdbg.Heights.Length, draws), Gdbg.Heights),
            MovedUnlessOutside(component.Width, WidthSeverity * Step(Gdbg.Widths.Length, draws), Gdbg.Widths)
        );

    /// <summary>The step of T1, T2 or T3 for a quantity whose range has the length.</summary>
    private double Step(double length, Draws draws)
    {
        if (Type == ChangeType.Random)
        {
            return draws.Normal();
        }

        double s = draws.Uniform(-1, 1);
        return length * (Type == ChangeType.SmallStep ? 0.04 * s : 0.04 * Math.Sign(s) + 0.06 * s);
    }

    private ImmutableArray<GdbgComponent> Recurring(Draws draws)
    {
        double Noise() => Type == ChangeType.RecurrentWithNoise ? NoiseSeverity * draws.Normal() : 0;

        double Level(double wave, Interval range) =>
            MovedUnlessOutside(range.Clamp(range.Lower + range.Length * wave), Noise(), range);

        int phase = Changes % Period;
        Draws pairings = new(Rng.For(PairingSeed, phase, RngPurpose.Landscape));
        double angle = Math.PI / 6 * Wave((double)phase / Period) + Noise();
        GdbgComponent[] components = (phase == 0 ? First : Components).Draft();
        for (int i = 0; i < components.Length; i++)
        {
            ImmutableArray<double> centre = components[i].Centre;
            double wave = Wave((double)phase / Period + (double)i / components.Length);
            components[i] = new(
                Rotated(centre, Pairing(centre.Length, pairings), () => angle),
                Level(wave, Gdbg.Heights),
                Level(wave, Gdbg.Widths)
            );
        }

        return components.Seal();
    }
}
