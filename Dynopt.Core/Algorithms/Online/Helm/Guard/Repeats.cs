namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// How often the sensor gives the very same value although the setting has changed. A sensor that rounds does so now and
/// then, and one that has frozen does so always.
/// </summary>
internal sealed record Repeats
{
    // A sensor is frozen when a working one would repeat itself so often only by this chance.
    private const double Chance = 1e-4;

    /// <summary>The repeats in a row.</summary>
    public int Run { get; init; }

    /// <summary>The chance of one while the sensor works.</summary>
    public double Rate { get; init; } = 0.5;

    public bool HasRepeated { get; init; }

    /// <summary>The smallest change of the reading so far; zero before the first.</summary>
    public double Resolution { get; init; }

    public bool IsFrozen() => Run * PortableMath.Log(Rate) < PortableMath.Log(Chance);

    /// <summary>The deviation that rounding adds to a reading.</summary>
    public double Rounding() => HasRepeated ? Resolution / Math.Sqrt(8) : 0;

    public Repeats After(PlantReading last, PlantReading reading, long memory)
    {
        double change = Math.Abs(reading.Value - last.Value);
        if (!double.IsFinite(change))
        {
            return this;
        }

        Repeats next = this with
        {
            Run = change > 0 ? 0 : Run,
            Resolution = change > 0 && (change < Resolution || Resolution == 0) ? change : Resolution,
        };

        // Only the first repeat of a run counts toward the rate, so that a freeze cannot raise it. It counts twice,
        // since repeats come in clusters.
        return reading.Input.SequenceEqual(last.Input) || IsFrozen()
            ? next
            : next with
            {
                Run = change > 0 ? 0 : Run + 1,
                HasRepeated = HasRepeated || change == 0,
                Rate =
                    change == 0 && Run > 0
                        ? Rate
                        : Math.Clamp(Rate + ((change == 0 ? 2 : 0) - Rate) / memory, Math.Sqrt(Chance), 0.9),
            };
    }
}
