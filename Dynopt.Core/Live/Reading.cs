namespace Dynopt;

/// <summary>
/// One measurement of a plant: the objective's value, and named numbers. The name of a <see cref="Limit"/> gives a
/// measured output, that of a condition its present value, and that of an axis the position that was really reached.
/// </summary>
/// <example>
/// <code>
/// optimizer = optimizer.TellReading(new Reading(yield).With("heat", 96.5).With("load", 0.7));
/// </code>
/// </example>
public sealed class Reading
{
    /// <summary>A reading with no named numbers yet.</summary>
    public Reading(double value) => (Value, Numbers) = (value, []);

    /// <summary>A reading with its named numbers, such as those of a dictionary.</summary>
    public Reading(double value, IEnumerable<KeyValuePair<string, double>> numbers) =>
        (Value, Numbers) = (value, [.. numbers]);

    /// <summary>The objective's value. NaN and the infinities are failures, which need no named numbers.</summary>
    public double Value { get; }

    /// <summary>The named numbers, in the order given.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Numbers { get; }

    internal static Reading Failure { get; } = new(double.NaN);

    /// <summary>The same reading with one more named number.</summary>
    public Reading With(string name, double number) => new(Value, Numbers.Add(new(name, number)));

    /// <summary>The number with this name, or NaN where there is no finite one.</summary>
    internal double Number(string name)
    {
        foreach ((string key, double number) in Numbers)
        {
            if (key == name && double.IsFinite(number))
            {
                return number;
            }
        }

        return double.NaN;
    }
}

/// <summary>An earlier measurement, for <see cref="Optimizer.WithPrior"/>.</summary>
/// <param name="Point">Where it was taken, in the order of the bounds.</param>
/// <param name="Reading">What was measured. It may lack outputs and conditions.</param>
public sealed record PriorRow(ImmutableArray<double> Point, Reading Reading)
{
    /// <summary>A point and its value, with no named numbers.</summary>
    public static PriorRow Of(IEnumerable<double> point, double value) => new([.. point], new(value));
}
