using Dynopt.Objectives;
using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>What the plant has said lately.</summary>
internal sealed record History
{
    // Enough to see several time constants of the slowest plant.
    private const int Memory = 150;

    // Any model would overflow beyond this multiple of the unit.
    private const double LargestValue = 1e40;

    /// <summary>The latest readings, oldest first.</summary>
    public ImmutableArray<PlantReading> Readings { get; init; } = [];

    /// <summary>The number of all readings so far.</summary>
    public long Ticks { get; init; }

    /// <summary>The last setting.</summary>
    public required ImmutableArray<double> Setting { get; init; }

    /// <summary>The power of two by which values are divided; zero while all have been zero.</summary>
    public double Unit { get; init; }

    /// <summary>The names of the outputs in the readings.</summary>
    public ImmutableArray<string> OutputNames { get; init; } = [];

    public Repeats Repeats { get; init; } = new();

    /// <summary>The running mean square of the read-back less the setting, on each axis; empty without read-backs.</summary>
    public ImmutableArray<double> Imprecision { get; init; } = [];

    public History With(
        Observation observation,
        ImmutableArray<double> centre,
        ImmutableArray<OutputRange> limits,
        Axes axes
    )
    {
        ImmutableArray<double> setting = axes.FromBox(observation.Setting, Setting);
        History known = WithUnitFor(observation.Value).WithOutputs(limits);
        PlantReading reading = known.ReadingOf(observation, setting, axes) with { Centre = centre };
        return known with
        {
            Readings =
                known.Readings.Length < Memory + 2 * axes.Count
                    ? known.Readings.Add(reading)
                    : [.. known.Readings.AsSpan()[1..], reading],
            Ticks = Ticks + 1,
            Setting = setting,
            Repeats = Readings.IsEmpty ? Repeats : Repeats.After(Readings[^1], reading, Math.Min(Ticks + 2, Memory)),
            Imprecision = observation.ReadBack.IsEmpty ? Imprecision : ImprecisionWith(reading.Input.Minus(setting)),
        };
    }

    /// <summary>An observation in Helm's units.</summary>
    public PlantReading ReadingOf(Observation observation, ImmutableArray<double> setting, Axes axes) =>
        new(
            observation.ReadBack.IsEmpty ? setting : axes.FromBox(observation.ReadBack, setting),
            setting,
            double.IsFinite(observation.Value) && Unit > 0
                ? Math.Clamp(observation.Value / Unit, -LargestValue, LargestValue)
                : observation.Value,
            observation.Outputs,
            observation.Conditions
        );

    public History WithUnitFor(double value) =>
        Unit == 0 && double.IsFinite(value) && value != 0
            ? this with
            {
                Unit = Math.ScaleB(1, Math.ILogB(value)),
            }
            : this;

    /// <summary>Marks the readings with these numbers, both included, as of no use to a model.</summary>
    public History WithOutliers(long first, long last)
    {
        long oldest = Ticks - Readings.Length + 1;
        return this with
        {
            Readings =
            [
                .. Readings.Select(
                    (reading, t) =>
                        oldest + t >= first && oldest + t <= last ? reading with { IsOutlier = true } : reading
                ),
            ],
        };
    }

    /// <summary>Marks the readings that are far from the others at the same place, by far more than all the readings vary.</summary>
    public History WithoutGlitches()
    {
        double[] all = [.. Values(0).Order()];
        double Usual(PlantReading reading) =>
            Readings
                .Where(other => other.IsUsable() && other.Input.SequenceEqual(reading.Input))
                .MinBy(other => Math.Abs(other.Value - all[all.Length / 2]))!
                .Value;
        double tolerated = Deviations.Wild * (Noise() + Range(0));
        return this with
        {
            Readings =
            [
                .. Readings.Select(reading =>
                    reading.IsUsable() && Math.Abs(reading.Value - Usual(reading)) > tolerated
                        ? reading with
                        {
                            IsOutlier = true,
                        }
                        : reading
                ),
            ],
        };
    }

    /// <summary>The readings after the one numbered, as far as they are remembered.</summary>
    public ImmutableArray<PlantReading> After(long number) =>
        Readings[^(int)Math.Clamp(Ticks - number, 0, Readings.Length)..];

    /// <summary>The good values after the one numbered.</summary>
    public IEnumerable<double> Values(long after) =>
        After(after).Where(reading => reading.IsUsable()).Select(reading => reading.Value);

    /// <summary>Their range, less a tenth of them at each end.</summary>
    public double Range(long after)
    {
        double[] values = [.. Values(after).Order()];
        int cut = (values.Length + 4) / 10;
        return values.Length == 0 ? 0 : values[^(cut + 1)] - values[cut];
    }

    /// <summary>The deviation of the noise, from the smaller second differences, which a slow response hardly touches.</summary>
    /// <param name="isSteady">Which readings to use, by their index, if not all.</param>
    public double Noise(Func<int, bool>? isSteady = null)
    {
        double[] bends =
        [
            .. Enumerable
                .Range(1, Math.Max(0, Readings.Length - 2))
                .Where(isSteady ?? (_ => true))
                .Select(t => Math.Abs(Readings[t + 1].Value - 2 * Readings[t].Value + Readings[t - 1].Value))
                .Where(double.IsFinite)
                .Order(),
        ];

        // For normal noise, a third of them are below about one deviation.
        return Math.Max(bends.Length == 0 ? 0 : bends[bends.Length / 3], Repeats.Rounding());
    }

    /// <summary>The deviation of the change from one reading to the next at the same setting, by its median.</summary>
    public double Wander()
    {
        double[] changes =
        [
            .. Enumerable
                .Range(1, Readings.Length - 1)
                .Where(t => Readings[t].Input.SequenceEqual(Readings[t - 1].Input))
                .Select(t => Math.Abs(Readings[t].Value - Readings[t - 1].Value))
                .Where(double.IsFinite)
                .Order(),
        ];
        return changes.Length == 0 ? 0 : 1.5 * changes[changes.Length / 2];
    }

    private ImmutableArray<double> ImprecisionWith(ImmutableArray<double> miss)
    {
        ImmutableArray<double> squares = Of(miss.Length, j => Square(miss[j]));
        return Imprecision.IsEmpty ? squares : Imprecision.Toward(squares, 3.0 / Memory);
    }

    /// <summary>The operator may change the limits. What was read of an output that is still limited stays.</summary>
    private History WithOutputs(ImmutableArray<OutputRange> limits)
    {
        ImmutableArray<string> names = limits.IsEmpty ? [] : [.. limits.Select(limit => limit.Name)];
        ImmutableArray<double> Reordered(PlantReading reading) =>
            Of(names.Length, k => reading.Output(OutputNames.IndexOf(names[k])));
        return names.SequenceEqual(OutputNames)
            ? this
            : this with
            {
                OutputNames = names,
                Readings = [.. Readings.Select(reading => reading with { Outputs = Reordered(reading) })],
            };
    }
}
