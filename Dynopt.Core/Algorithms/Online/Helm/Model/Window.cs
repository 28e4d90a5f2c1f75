using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>The latest readings as data for a <see cref="Surface"/>, each where the plant was when it was taken.</summary>
internal sealed class Window
{
    // A surface costs the cube of its data.
    private const int MostData = 36;

    // The whole range of a condition counts as this distance on an axis.
    private const double ConditionLength = 0.2;

    private readonly ImmutableArray<PlantReading> _earlier;
    private readonly ImmutableArray<Condition> _conditions;

    /// <param name="past">The readings.</param>
    /// <param name="response">The plant's.</param>
    /// <param name="since">The number of the last reading that is too old.</param>
    /// <param name="earlier">Data from before the run.</param>
    public Window(History past, Response response, long since, ImmutableArray<PlantReading> earlier)
    {
        ImmutableArray<PlantReading> history = past.Readings;

        // Neighbouring readings of a slow plant say nearly the same, so only some are kept.
        int stride = 1 + (int)(response.TotalLag() / 3);
        int count = (int)
            Math.Min(Math.Min(past.Ticks - since, history.Length), stride * (MostData + 2 * history[0].Input.Length));
        Readings =
        [
            .. response.Trace(history).Zip(history).TakeLast(count).Where((_, t) => (count - 1 - t) % stride == 0),
        ];
        _earlier = earlier;
        Condition unknown = new(double.NaN, double.NaN, double.NaN);
        _conditions =
        [
            .. Enumerable
                .Range(0, history[^1].Conditions.Length)
                .Select(k =>
                    earlier
                        .Concat(history)
                        .Aggregate(unknown, (condition, reading) =>
                            condition.At(reading.Conditions.ElementAtOrDefault(k))
                        )
                ),
        ];
    }

    public ImmutableArray<(Position Position, PlantReading Reading)> Readings { get; }

    /// <summary>A point of the axes, under the present conditions.</summary>
    public ImmutableArray<double> Now(ImmutableArray<double> point) =>
        Under(point, [.. _conditions.Select(condition => condition.Value)]);

    /// <summary>The data of the objective.</summary>
    public Datum[] Values() => Data(reading => reading.IsUsable() ? reading.Value : double.NaN);

    /// <summary>The data of one quantity. Readings for which it is not finite are left out.</summary>
    public Datum[] Data(Func<PlantReading, double> quantity) =>
        [
            .. _earlier
                .Select(reading => new Datum(Under(reading.Input, reading.Conditions), quantity(reading), null))
                .Concat(
                    Readings.Select(
                        (pair, t) =>
                            new Datum(
                                Under(pair.Position.Sensed, pair.Reading.Conditions),
                                quantity(pair.Reading),
                                Readings.Length - 1 - t
                            )
                    )
                )
                .Where(datum => double.IsFinite(datum.Value)),
        ];

    private ImmutableArray<double> Under(ImmutableArray<double> point, ImmutableArray<double> conditions) =>
        _conditions.IsEmpty
            ? point
            : point.AddRange(
                Of(_conditions.Length, k =>
                    ConditionLength * (conditions[k] - _conditions[k].Value) / _conditions[k].Span() is var x
                    && double.IsFinite(x)
                        ? x
                        : 0
                )
            );
}
