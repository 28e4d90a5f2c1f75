namespace Dynopt.Statistics;

/// <summary>
/// A series of any length in bounded memory, for plotting. It is cut into equal stretches, and each keeps its lowest,
/// its highest and its last point, so that no dip or spike is lost.
/// </summary>
internal sealed class ThinnedSeries
{
    public const int MostStretches = 256;

    private List<Stretch> _stretches = [];

    /// <summary>Whether it has dropped a point.</summary>
    public bool IsThinned => Count > Points.Count();

    /// <summary>The length of a stretch. Two neighbouring points are farther apart only where the series has a gap.</summary>
    public long Width { get; private set; } = 1;

    public long Count { get; private set; }

    public IEnumerable<(long X, double Y)> Points =>
        _stretches
            .SelectMany(stretch => (IEnumerable<(long, double)>)[stretch.Lowest, stretch.Highest, stretch.Last])
            .Distinct()
            .Order();

    /// <summary>Takes the next point, whose x is greater than all before. One that is not finite is left out.</summary>
    public void Add(long x, double? y)
    {
        if (y is not double value || !double.IsFinite(value))
        {
            return;
        }

        Count++;
        Append(new((x, value), (x, value), (x, value)));
        while (_stretches.Count > MostStretches)
        {
            List<Stretch> narrow = _stretches;
            (_stretches, Width) = ([], 2 * Width);
            narrow.ForEach(Append);
        }
    }

    private void Append(Stretch next)
    {
        if (_stretches is [.., Stretch last] && last.Last.X / Width == next.Last.X / Width)
        {
            _stretches[^1] = new(
                next.Lowest.Y < last.Lowest.Y ? next.Lowest : last.Lowest,
                next.Highest.Y > last.Highest.Y ? next.Highest : last.Highest,
                next.Last
            );
        }
        else
        {
            _stretches.Add(next);
        }
    }

    private readonly record struct Stretch(
        (long X, double Y) Lowest,
        (long X, double Y) Highest,
        (long X, double Y) Last
    );
}
