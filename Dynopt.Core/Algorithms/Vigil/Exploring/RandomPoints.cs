using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>Uniform random points of the box, end to end, with their values.</summary>
internal readonly record struct RandomPoints(ImmutableArray<double> Points, ImmutableArray<double> Values)
{
    internal int Highest => Geometry.ArgMax(Values.AsSpan());

    /// <summary>Reads at least so many, and more where that fills a batch.</summary>
    public static RandomPoints Read(int least, ref Reader reader)
    {
        double[] values = new double[reader.RoundUp(least)];
        double[] points = new double[values.Length * reader.Step.Box.Dimensions];
        reader.Step.Scatter(points);
        reader.Read(points, values);
        return new(points.Seal(), values.Seal());
    }

    /// <summary>Rounds of one size, as one.</summary>
    public static RandomPoints Join(ImmutableArray<RandomPoints> rounds)
    {
        (int coordinates, int count) = (rounds[0].Points.Length, rounds[0].Values.Length);
        (double[] points, double[] values) = (
            new double[rounds.Length * coordinates],
            new double[rounds.Length * count]
        );
        for (int n = 0; n < rounds.Length; n++)
        {
            rounds[n].Points.AsSpan().CopyTo(points.AsSpan(n * coordinates));
            rounds[n].Values.AsSpan().CopyTo(values.AsSpan(n * count));
        }

        return new(points.Seal(), values.Seal());
    }

    public Sample At(int index) => new([.. Point(index)], Values[index]);

    public ReadOnlySpan<double> Point(int index)
    {
        int dimensions = Points.Length / Values.Length;
        return Points.AsSpan(index * dimensions, dimensions);
    }
}
