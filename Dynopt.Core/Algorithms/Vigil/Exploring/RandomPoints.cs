using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>Uniform random points of the box, end to end, with their values.</summary>
internal readonly record struct RandomPoints(double[] Points, double[] Values)
{
    public Sample Best => this[Geometry.ArgMax(Values)];

    public Sample this[int index] => new([.. Point(index)], Values[index]);

    /// <summary>Reads at least so many, and more where that fills a batch.</summary>
    public static RandomPoints Read(int least, ref Reader reader)
    {
        int count = reader.RoundUp(least);
        RandomPoints read = new(new double[count * reader.Step.Box.Dimensions], new double[count]);
        reader.Step.Scatter(read.Points);
        reader.Read(read.Points, read.Values);
        return read;
    }

    public ReadOnlySpan<double> Point(int index)
    {
        int dimensions = Points.Length / Values.Length;
        return Points.AsSpan(index * dimensions, dimensions);
    }
}
