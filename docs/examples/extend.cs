#:project ../../Dynopt.Core

// An algorithm and a benchmark of your own, checked by Dynopt's invariants and run beside its algorithms.
// Run: dotnet run docs/examples/extend.cs
using System.Collections.Immutable;
using Dynopt;
using Examples;

Benchmark brief = Mine.Bowl.With("change_every", 200).With("environments", 5);
ImmutableArray<string> broken = Invariants.Check(Mine.Climber, brief, seed: 0);
Console.WriteLine(broken.IsEmpty ? "All invariants hold." : string.Join('\n', broken));

foreach (Algorithm algorithm in new[] { Mine.Climber, Catalog.Algorithm("hmso"), Catalog.Algorithm("vigil") })
{
    double error = Enumerable.Range(1, 10).Average(run => Run.Execute(algorithm, Mine.Bowl, seed: 0, run).OfflineError);
    Console.WriteLine($"{algorithm.Id, -8} {error:F3}");
}

return broken.Length;

namespace Examples
{
    /// <summary>`dynopt --plugin` finds public static properties like these.</summary>
    public static class Mine
    {
        private static readonly Parameter Stride = Parameter.Number("stride", 1, 0, 100, "Deviation of a trial.");
        private static readonly Parameter Shift = Parameter.Number("shift", 2, 0, 100, "Deviation of the bowl's move.");

        /// <summary>A hill climber.</summary>
        public static Algorithm Climber { get; } =
            Algorithm.Define(
                "climber",
                1,
                "A hill climber that keeps checking its best",
                [Stride],
                settings => new HillClimber(settings.Number(Stride))
            );

        /// <summary>A moving bowl.</summary>
        public static Benchmark Bowl { get; } =
            Benchmark.Define("bowl", 1, "An upturned bowl on a random walk", [Shift], (settings, _) =>
                new MovingBowl(50, 50, settings.Number(Shift))
            );
    }

    // The state is any immutable record. Here it is just the best sample.
    internal sealed class HillClimber(double stride) : IMethod<Sample>
    {
        public Sample Start(StepContext step)
        {
            double[] point =
            [
                .. Enumerable
                    .Range(0, step.Box.Dimensions)
                    .Select(_ => step.Random.Uniform(step.Box.Lower, step.Box.Upper)),
            ];
            return new([.. point], step.Evaluate(point));
        }

        public Sample Step(Sample state, StepContext step)
        {
            Sample best = state;
            if (step.TakeAnnouncement() || step.Changes == Changes.Detected)
            {
                best = state with { Value = step.Evaluate(state.Point.AsSpan()) };
            }

            double[] trial = [.. best.Point.Select(x => step.Box.Clamp(x + stride * step.Random.Normal()))];
            double value = step.Evaluate(trial);
            return value > best.Value ? new([.. trial], value) : best;
        }
    }

    internal sealed class MovingBowl(double x, double y, double shift) : Landscape
    {
        public override Box Box => new(Dimensions: 2, Lower: 0, Upper: 100);

        public override double Optimum => 0;

        public override double Value(ReadOnlySpan<double> point) =>
            -(point[0] - x) * (point[0] - x) - (point[1] - y) * (point[1] - y);

        public override Landscape Next(Draws draws) =>
            new MovingBowl(Box.Clamp(x + shift * draws.Normal()), Box.Clamp(y + shift * draws.Normal()), shift);
    }
}
