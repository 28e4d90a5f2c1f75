using Dynopt.Live;

namespace Dynopt;

/// <summary>
/// Holds the latest <see cref="Dynopt.Optimizer"/> while you drive a plant, so that an exception or a cancellation loses
/// nothing. It notes each point as it hands it out, so the limit on a step holds whether or not the plant got there.
/// Your own loop does the measuring, and can await. Use it from one thread at a time.
/// </summary>
/// <param name="optimizer">A new or a restored optimizer.</param>
/// <example>
/// <code>
/// var loop = new PlantLoop(Optimizer.Online(Direction.Maximize, axes, start: [740, 4]));
/// try
/// {
///     while (!cancellation.IsCancellationRequested)
///     {
///         loop.Tell(await MeasureAsync(loop.Ask(), cancellation));
///     }
/// }
/// finally
/// {
///     foreach (double[] point in loop.Park())
///     {
///         loop.Tell(await MeasureAsync(point, CancellationToken.None));
///     }
/// }
/// </code>
/// </example>
public sealed class PlantLoop(Optimizer optimizer)
{
    private (ImmutableArray<double> Point, bool IsParking)? _waiting;

    /// <summary>The latest optimizer. Set it to make any other change, such as <c>loop.Optimizer.Changed()</c>.</summary>
    public Optimizer Optimizer { get; set; } = optimizer;

    /// <summary>The next point to evaluate. If no value is told for it, asking again gives the same point.</summary>
    public double[] Ask() => Send(Optimizer.Ask(), isParking: false);

    /// <summary>Gives the value of the last point from <see cref="Ask"/> or <see cref="Park"/>.</summary>
    /// <exception cref="DynoptException">No point waits for a value, or a limit or a condition needs a reading.</exception>
    public void Tell(double value) => TellReading(new(value));

    /// <summary>Gives the reading at the last point from <see cref="Ask"/> or <see cref="Park"/>.</summary>
    /// <exception cref="DynoptException">No point waits for a value, or the reading is refused. The point still waits.</exception>
    public void TellReading(Reading reading)
    {
        (ImmutableArray<double> point, bool isParking) = _waiting
            ?? throw new DynoptException("No point waits for a value. Call Ask first.");
        Optimizer =
            !isParking && point.SequenceEqual(Optimizer.Next)
                ? Optimizer.TellReading(reading)
                : Optimizer.VisitedReading(point, reading);
        _waiting = null;
    }

    /// <summary>
    /// The points that leave the plant settled at its best point. Tell the value of each before you take the next.
    /// Afterwards <see cref="Optimizer.IsParked"/> says whether it worked.
    /// </summary>
    /// <exception cref="DynoptException">A point's value was not told.</exception>
    public IEnumerable<double[]> Park()
    {
        Optimizer = Optimizer.ParkingAfresh();
        while (Parking.Next(Optimizer) is { } point)
        {
            yield return Send(point, isParking: true);
            if (_waiting is not null)
            {
                throw new DynoptException("Tell the value of each point of Park before you take the next.");
            }
        }
    }

    private double[] Send(double[] point, bool isParking)
    {
        (Optimizer, _waiting) = (Optimizer.Sent(point), ([.. point], isParking));
        return point;
    }
}
