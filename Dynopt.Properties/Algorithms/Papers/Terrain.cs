using Dynopt.Numerics;
using Dynopt.Objectives;
using Dynopt.Operators;

namespace Dynopt.Properties.Algorithms;

/// <summary>
/// A function on [0, 100]^D, on which one step is taken from a state made to measure. Changes are announced, so every
/// evaluation in the log is the algorithm's own.
/// </summary>
internal sealed class Terrain(int dimensions, Func<double[], double> height, Changes changes = Changes.Informed)
    : Evaluator(new(dimensions, 0, 100), changes, confined: false)
{
    /// <summary>A plane that rises with the first coordinate, which is therefore each point's value.</summary>
    public static Terrain Slope(int dimensions = 2) => new(dimensions, x => x[0]);

    public static Terrain Flat(int dimensions = 2) => new(dimensions, _ => 0);

    public List<double[]> Points { get; } = [];

    public bool ChangeReported { get; private set; }

    public static double[] Filled(int dimensions, double coordinate) => [.. Enumerable.Repeat(coordinate, dimensions)];

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Geometry.Distance(a, b);

    public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Points.Add(points.Slice(i * dimensions, dimensions).ToArray());
            values[i] = height(Points[^1]);
        }
    }

    public override void ReportChange() => ChangeReported = true;

    public override Objective Close() => throw new NotSupportedException();

    /// <summary>A context with an empty log.</summary>
    public StepContext Context(int seed = 1)
    {
        Points.Clear();
        return new(Rng.For(seed, 1, RngPurpose.Algorithm), this);
    }

    public T Start<T>(Algorithm algorithm, int seed = 1) => (T)algorithm.Stepper.Step(null, Context(seed));

    public T Step<T>(Algorithm algorithm, T state, int seed = 1) => (T)algorithm.Stepper.Step(state, Context(seed));

    public T StepAfterChange<T>(Algorithm algorithm, T state, int seed = 1)
    {
        Announced = true;
        return Step(algorithm, state, seed);
    }

    /// <summary>Particles at rest on their pbests, with the best as the attractor.</summary>
    public Swarm SwarmAt(params double[][] positions)
    {
        var swarm = SwarmDraft.Blank(positions.Length, dimensions);
        positions.SelectMany(x => x).ToArray().CopyTo(swarm.Positions);
        swarm.StartFromPositions(Context());
        return swarm.Seal();
    }

    public Agent AgentAt(double[] position, double sigma = 0.2, double stride = 0.5) =>
        new([.. position], height(position), sigma, stride, [.. position.Select(_ => (sbyte)1)]);
}

/// <summary>Ways to arrange and to read a swarm, and the distributions that the papers' equations promise.</summary>
internal static class Arrangements
{
    /// <summary>Without inertia or attraction, particles stay where they are.</summary>
    public static Algorithm Still(this Algorithm algorithm) => algorithm.With("inertia", 0).With("acceleration", 0);

    /// <summary>Particles keep their velocities, and nothing else moves them.</summary>
    public static Algorithm Coasting(this Algorithm algorithm) => algorithm.Still().With("inertia", 1);

    public static Swarm Following(this Swarm swarm, double[] attractor, double value)
    {
        var draft = swarm.Draft();
        draft.SetAttractor(attractor, value);
        return draft.Seal();
    }

    public static Swarm Remembering(this Swarm swarm, int particle, double[] memory, double value)
    {
        var draft = swarm.Draft();
        memory.CopyTo(draft.Memory(particle));
        draft.MemoryValues[particle] = value;
        return draft.Seal();
    }

    public static Swarm Moving(this Swarm swarm, double speed)
    {
        var draft = swarm.Draft();
        draft.Velocities.Fill(speed);
        return draft.Seal();
    }

    public static double[] Best(this Swarm swarm) => swarm.Attractor.ToArray();

    public static double[][] Places(this Swarm swarm) => [.. swarm.Positions.ToArray().Chunk(swarm.Dimensions)];

    public static double[][] Memories(this Swarm swarm) =>
        [.. swarm.Draft().Memories.ToArray().Chunk(swarm.Dimensions)];

    public static double[] Velocities(this Swarm swarm) => swarm.Draft().Velocities.ToArray();

    /// <summary>Checks the quartiles of some hundreds of values, to within a fifth of the distance between the outer two.</summary>
    public static void AssertQuartiles(this IEnumerable<double> values, double lower, double upper)
    {
        double[] sorted = [.. values.Order()];
        Assert.All([0, 1, 2], n =>
            Assert.Equal(lower + n * (upper - lower) / 2, sorted[(n + 1) * sorted.Length / 4], (upper - lower) / 5)
        );
    }

    public static void AssertUniform(this IEnumerable<double> values, double lower, double upper)
    {
        Assert.All(values, value => Assert.InRange(value, lower, upper));
        values.AssertQuartiles(lower + (upper - lower) / 4, upper - (upper - lower) / 4);
    }

    public static void AssertNormal(this IEnumerable<double> values, double mean, double deviation) =>
        values.AssertQuartiles(mean - 0.6745 * deviation, mean + 0.6745 * deviation);

    public static void AssertCauchy(this IEnumerable<double> values, double median, double scale)
    {
        values.AssertQuartiles(median - scale, median + scale);
        Assert.Contains(values, value => Math.Abs(value - median) > 10 * scale);
    }
}
