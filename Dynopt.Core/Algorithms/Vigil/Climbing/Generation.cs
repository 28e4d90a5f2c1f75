using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Vigil.Climbing;

/// <summary>
/// The samples of one generation: mirrored pairs around a climber's mean in orthogonal directions, after the mean
/// itself where that is wanted. A pair's difference measures the gradient, and its sum the curvature.
/// </summary>
internal readonly ref struct Generation
{
    /// <summary>The largest buffer to put on the stack.</summary>
    public const int MostOnStack = 1024;

    private readonly int _dimensions;
    private readonly Span<double> _directions;
    private readonly Span<double> _offsets;
    private readonly Span<double> _points;
    private readonly Span<double> _values;

    /// <summary>Lays the generation out in a buffer of <see cref="Size"/> numbers.</summary>
    public Generation(int pairs, int dimensions, bool withCentre, Span<double> buffer)
    {
        (Pairs, _dimensions) = (pairs, dimensions);
        int count = 2 * pairs + (withCentre ? 1 : 0);
        _directions = buffer[..(pairs * dimensions)];
        _offsets = buffer.Slice(pairs * dimensions, pairs * dimensions);
        _points = buffer.Slice(2 * pairs * dimensions, count * dimensions);
        _values = buffer.Slice((2 * pairs + count) * dimensions, count);
    }

    public int Pairs { get; }

    public bool HasCentre => _values.Length > 2 * Pairs;

    public double CentreValue => _values[0];

    public Span<double> Values => _values;

    /// <summary>The values of the pairs: plus, minus, plus, minus and so on.</summary>
    public Span<double> PairValues => _values[^(2 * Pairs)..];

    public static int Size(int pairs, int dimensions) => 2 * pairs * dimensions + (2 * pairs + 1) * (dimensions + 1);

    /// <summary>Rounds a mean number of pairs at random, and raises it to fill whole batches.</summary>
    public static int DrawPairs(double mean, int least, bool withCentre, in Reader reader)
    {
        int pairs = reader.Step.Box.Dimensions == 1 ? 1 : Math.Max(least, (int)(mean + reader.Step.Random.Uniform()));
        int centres = withCentre ? 1 : 0;
        return (reader.RoundUp(2 * pairs + centres) - centres) / 2;
    }

    /// <summary>A unit vector.</summary>
    public Span<double> Direction(int pair) => _directions.Slice(pair * _dimensions, _dimensions);

    /// <summary>The direction after the climber's shape.</summary>
    public Span<double> Offset(int pair) => _offsets.Slice(pair * _dimensions, _dimensions);

    public Span<double> Point(int sample) => _points.Slice(sample * _dimensions, _dimensions);

    /// <summary>Twice the slope along a pair, per radius.</summary>
    public double Difference(int pair) => PairValues[2 * pair] - PairValues[2 * pair + 1];

    /// <summary>Positive on a hill. It needs the centre.</summary>
    public double Curvature(int pair) => 2 * CentreValue - PairValues[2 * pair] - PairValues[2 * pair + 1];

    public bool TouchesWall(Box box) => _points.ContainsAny(box.Lower, box.Upper);

    public bool IsConcave()
    {
        bool concave = true;
        for (int pair = 0; pair < Pairs; pair++)
        {
            concave &= Curvature(pair) > 0;
        }

        return concave;
    }

    public void DrawDirections(Draws draws)
    {
        draws.Normals(_directions);
        for (int pair = 0; pair < Pairs; pair++)
        {
            Orthonormalize(pair);
        }
    }

    /// <summary>Takes successive axes as the directions.</summary>
    public void TakeAxes(int first)
    {
        _directions.Clear();
        for (int pair = 0; pair < Pairs; pair++)
        {
            Direction(pair)[first + pair] = 1;
        }
    }

    /// <summary>
    /// Reads samples in random directions. With <paramref name="alongWalls"/> they stay on the walls that the mean is on.
    /// </summary>
    public void SampleAroundMean(Climber climber, bool alongWalls, ref Reader reader)
    {
        DrawDirections(reader.Step.Random);
        Place(climber.Mean.AsSpan(), climber.Shape, climber.Radius, alongWalls, reader.Step.Box);
        reader.Read(_points, _values);
    }

    /// <summary>Reads the pairs around the climber's best point, whose value is known.</summary>
    public void SampleAroundTop(Climber climber, double radius, ref Reader reader)
    {
        Place(climber.Top.AsSpan(), climber.Shape, radius, alongWalls: false, reader.Step.Box);
        _values[0] = climber.Value;
        reader.Read(_points[_dimensions..], PairValues);
    }

    /// <summary>
    /// The climber's best point after these samples. Under noise or drift the highest sample is no guide, so a tracker is
    /// worth what its mean has lately been.
    /// </summary>
    public Sample TopOf(Climber climber, double leastAveragingRate, in Reader reader)
    {
        if (reader.Noise > 0 && HasCentre)
        {
            return double.IsFinite(CentreValue)
                ? new(climber.Mean, Average(climber, CentreValue, leastAveragingRate, reader))
                : new(climber.Top, climber.Value);
        }

        int best = Geometry.ArgMax(Values);
        double value = Values[best] - 2 * reader.Noise;
        return value > climber.Value ? new([.. Point(best)], value) : new(climber.Top, climber.Value);
    }

    private static double Average(Climber climber, double reading, double leastRate, in Reader reader)
    {
        if (!double.IsFinite(climber.Value))
        {
            return reading;
        }

        // A glitch that has passed every test would spoil a long average.
        bool guarded = reader.Quality.Glitches && climber.Averaged > 0;
        reading = guarded
            ? Math.Clamp(reading, climber.Value - reader.Tolerance, climber.Value + reader.Tolerance)
            : reading;
        double rate = Math.Max(1.0 / (1 + 2 * climber.Averaged), leastRate);
        return climber.Value * (1 - rate) + reading * rate;
    }

    private void Place(ReadOnlySpan<double> mean, ImmutableArray<double> shape, double radius, bool alongWalls, Box box)
    {
        int first = HasCentre ? 1 : 0;
        mean.CopyTo(_points);
        Shapes.Apply(shape, _directions, _offsets, _dimensions);
        for (int pair = 0; pair < Pairs; pair++)
        {
            Span<double> offset = Offset(pair)[..mean.Length];
            Span<double> plus = Point(first + 2 * pair)[..mean.Length];
            Span<double> minus = Point(first + 2 * pair + 1)[..mean.Length];
            if (_dimensions == 1)
            {
                // On a line all pairs would be the same, so the later ones lie nearer.
                offset[0] *= 1 - (double)pair / Pairs;
            }

            for (int j = 0; alongWalls && j < mean.Length; j++)
            {
                offset[j] = mean[j] == box.Lower || mean[j] == box.Upper ? 0 : offset[j];
            }

            for (int j = 0; j < mean.Length; j++)
            {
                plus[j] = box.Clamp(mean[j] + radius * offset[j]);
                minus[j] = box.Clamp(mean[j] - radius * offset[j]);
            }
        }
    }

    private void Orthonormalize(int pair)
    {
        Span<double> direction = Direction(pair);
        for (int earlier = pair < _dimensions ? 0 : pair / _dimensions * _dimensions; earlier < pair; earlier++)
        {
            Geometry.AddScaled(direction, -Geometry.Dot(direction, Direction(earlier)), Direction(earlier));
        }

        Geometry.ScaleTo(direction, 1);
    }
}
