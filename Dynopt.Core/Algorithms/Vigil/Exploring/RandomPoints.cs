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

    public static RandomPoints Join(ImmutableArray<RandomPoints> rounds)
    {
        (List<double> points, List<double> values) = ([], []);
        foreach (RandomPoints round in rounds)
        {
            points.AddRange(round.Points.AsSpan());
            values.AddRange(round.Values.AsSpan());
        }

        return new([.. points], [.. values]);
    }

    public Sample At(int index) => new([.. Point(index)], Values[index]);

    public ReadOnlySpan<double> Point(int index)
    {
        int dimensions = Points.Length / Values.Length;
        return Points.AsSpan(index * dimensions, dimensions);
    }
}
