using Dynopt.Numerics;
using Dynopt.Parameters;

namespace Dynopt.Benchmarks;

/// <summary>The Generalized Dynamic Benchmark Generator of CEC 2009 (Li et al. 2008), without its change type T7.</summary>
internal static class Gdbg
{
    public static readonly Interval Coordinates = new(-5, 5);
    public static readonly Interval Heights = new(10, 100);
    public static readonly Interval Widths = new(1, 10);

    private const double StartHeight = 50;
    private const double StartWidth = 5;

    private static readonly Parameter Dimensions = PeakRules.Dimensions.DefaultingTo(10);
    private static readonly Parameter Type = Parameter.Choice(
        "change_type",
        "t1",
        ["t1", "t2", "t3", "t4", "t5", "t6"],
        "Small steps, large steps, random, chaotic, recurrent, or recurrent with noise."
    );

    public static IEnumerable<Benchmark> All =>
        [
            Define(1, "rotating peaks, maximized", [PeakRules.Peaks, Dimensions, Type], FirstPeaks),
            Composed(2, "Sphere functions", BasicFunction.Sphere),
            Composed(3, "Rastrigin functions", BasicFunction.Rastrigin),
            Composed(4, "Griewank functions", BasicFunction.Griewank),
            Composed(5, "Ackley functions", BasicFunction.Ackley),
            Composed(6, "functions of five kinds", Enum.GetValues<BasicFunction>()),
        ];

    private static Benchmark Composed(int number, string parts, params BasicFunction[] functions) =>
        Define(number, $"a composition of ten {parts}, minimized", [Dimensions, Type], (settings, draws) =>
            new CompositionLandscape(
                new Composition(functions, settings.Whole(Dimensions), draws),
                First(settings, Composition.Count, draws)
            )
        );

    private static Benchmark Define(
        int number,
        string summary,
        Parameter[] parameters,
        Func<Settings, Draws, Landscape> first
    )
    {
        string id = $"gdbg-f{Text.Of(number)}";
        return Benchmark
            .Define(id, 1, "", parameters, first)
            .Preset(
                id,
                $"CEC 2009's F{Text.Of(number)}: {summary}",
                ("change_every", "100000"),
                ("environments", "60")
            );
    }

    private static RotationPeakLandscape FirstPeaks(Settings settings, Draws draws) =>
        new(First(settings, settings.Whole(PeakRules.Peaks), draws));

    private static GdbgEnvironment First(Settings settings, int count, Draws draws)
    {
        ChangeType type = (ChangeType)Type.Words.IndexOf(settings.Choice(Type));
        GdbgComponent[] components = new GdbgComponent[count];
        for (int i = 0; i < count; i++)
        {
            double[] centre = new double[settings.Whole(Dimensions)];
            draws.Fill(centre, Coordinates.Lower, Coordinates.Upper);

            // The chaotic map would keep equal heights equal.
            components[i] = new(
                centre.Seal(),
                type == ChangeType.Chaotic ? Heights.Draw(draws) : StartHeight,
                StartWidth
            );
        }

        return new(type, components.Seal(), components.Seal(), (long)draws.Bits(), 0);
    }
}
