using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// The samples of one generation: mirrored pairs around a tracker's mean in orthogonal directions, after the mean
/// itself where that is wanted. A pair's difference measures the gradient, and its sum the curvature.
/// </summary>
internal readonly ref struct Generation
{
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

    /// <summary>A unit vector.</summary>
    public Span<double> Direction(int pair) => _directions.Slice(pair * _dimensions, _dimensions);

    /// <summary>The direction after the tracker's shape.</summary>
    public Span<double> Offset(int pair) => _offsets.Slice(pair * _dimensions, _dimensions);

    public Span<double> Point(int sample) => _points.Slice(sample * _dimensions, _dimensions);

    /// <summary>
    /// Draws and evaluates the samples. With <paramref name="alongWalls"/> they stay on the walls that the mean is on.
    /// </summary>
    public void Sample(Tracker tracker, bool alongWalls, ref Meter meter)
    {
        StepContext step = meter.Step;
        ReadOnlySpan<double> mean = tracker.Mean.AsSpan();
        Box box = step.Box;
        int first = HasCentre ? 1 : 0;
        mean.CopyTo(_points);
        for (int pair = 0; pair < Pairs; pair++)
        {
            DrawDirection(pair, step.Random);
            Span<double> offset = Offset(pair);
            Span<double> plus = Point(first + 2 * pair);
            Span<double> minus = Point(first + 2 * pair + 1);
            Shapes.Apply(tracker.Shape, Direction(pair), offset);

            // On a line all pairs would be the same, so the later ones lie nearer.
            offset[0] *= _dimensions == 1 ? 1 - (double)pair / Pairs : 1;
            for (int j = 0; j < offset.Length; j++)
            {
                offset[j] = alongWalls && (mean[j] == box.Lower || mean[j] == box.Upper) ? 0 : offset[j];
                plus[j] = box.Clamp(mean[j] + tracker.Radius * offset[j]);
                minus[j] = box.Clamp(mean[j] - tracker.Radius * offset[j]);
            }
        }

        meter.ReadAll(_points, _values);
    }

    private void DrawDirection(int pair, Draws draws)
    {
        Span<double> direction = Direction(pair);
        for (int j = 0; j < direction.Length; j++)
        {
            direction[j] = draws.Normal();
        }

        for (int earlier = pair < _dimensions ? 0 : pair / _dimensions * _dimensions; earlier < pair; earlier++)
        {
            Geometry.AddScaled(direction, -Geometry.Dot(direction, Direction(earlier)), Direction(earlier));
        }

        Geometry.ScaleTo(direction, 1);
    }
}
