using System.Text.Json.Serialization;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>
/// What the probes of a reference point have shown. While equal points give equal values the objective is steady, and
/// any difference is a change. Under noise or drift only a lasting difference beyond the noise counts.
/// </summary>
internal sealed record ChangeDetector
{
    public const int FailuresForAChange = 3;

    private const int ProbesOfAReference = 24;

    // The weight of a probe in the excess, and the standard errors of the excess that show a change.
    private const double ExcessRate = 0.3;
    private const double Alarm = 3.5;

    // The mean of |a − b| for two normal values is 2σ/√π.
    private const double DeviationPerGap = 0.886;

    // The noise is a mean over so many pairs. After the first few, none counts for more than a multiple of it.
    private const int MostNoisePairs = 30;
    private const int UncappedPairs = 4;
    private const double NoiseCap = 4;

    // Rounded readings often agree by chance: they take longer to prove that the noise has gone, and hide some of it.
    private const int EqualPairsForSteady = 8;
    private const int EqualRoundedPairsForSteady = 60;
    private const double LeastNoiseInSteps = 0.4;

    /// <summary>The point, with the mean of its values since it was chosen.</summary>
    [JsonPropertyName("post")]
    public Sample? Reference { get; init; }

    public int Probes { get; init; }

    /// <summary>A moving average of how far its values have been from that mean.</summary>
    public double Excess { get; init; }

    /// <summary>The deviation of the noise, from evaluations made back to back. Zero when steady.</summary>
    public double Noise { get; init; }

    public int NoisePairs { get; init; }

    public int EqualPairs { get; init; }

    public int Failures { get; init; }

    /// <summary>Counts the probes down from the last time that the point failed and then succeeded.</summary>
    public int Recovered { get; init; }

    internal bool FailsAtRandom => Recovered > 0;

    /// <summary>Whether two readings of one point differ, from noise or from drift.</summary>
    internal bool IsNoisy => Noise > 0;

    public ChangeDetector AsNoisy(double noise) =>
        IsNoisy
            ? this
            : new()
            {
                Noise = noise,
                NoisePairs = 1,
                Recovered = Recovered,
            };

    /// <summary>On a steady objective the leader's value is exact, so it becomes the reference without a reading.</summary>
    public ChangeDetector At(Climber leader) =>
        Failures == 0 && Reference?.Point == leader.Top
            ? this
            : this with
            {
                Reference = new(leader.Top, leader.Value),
                Failures = 0,
            };

    /// <summary>After a noisy reading of the reference; or null if all is as it was, and the reference is to be renewed.</summary>
    public (bool Changed, ChangeDetector Next)? Compare(
        Sample reference,
        double value,
        double leastChange,
        bool mayRenew
    )
    {
        double excess = Excess + ExcessRate * (value - reference.Value - Excess);
        if (Math.Abs(excess) > Alarm * Noise * Math.Sqrt(ExcessRate / (2 - ExcessRate) + 1.0 / Probes))
        {
            bool changed = Math.Abs(value - reference.Value) > leastChange;
            return (changed, this with { Reference = changed ? null : reference, Excess = excess, Failures = 0 });
        }

        Sample averaged = reference with { Value = reference.Value + (value - reference.Value) / (Probes + 1) };
        int probes = Math.Min(Probes + 1, ProbesOfAReference);
        return Probes >= ProbesOfAReference && mayRenew
            ? null
            : (false, this with { Reference = averaged, Probes = probes, Excess = excess, Failures = 0 });
    }

    /// <summary>Takes a point as the reference, from two readings in a row, which measure the noise.</summary>
    public ChangeDetector WithPair(ImmutableArray<double> point, double value, double again, ref Reader reader)
    {
        if (again != value && !IsNoisy)
        {
            // A change may have fallen between the two, so it takes a second difference to show noise.
            (value, again) = (again, reader.ReadOnce(point.AsSpan()));
        }

        return double.IsFinite(value - again)
            ? WithNoise(
                new(point, value + (again - value) / 2),
                Math.Abs(value - again) * DeviationPerGap,
                reader.Quality.Resolution
            )
            : this with
            {
                Reference = double.IsFinite(value) ? new(point, value) : null,
                Probes = 1,
                Excess = 0,
                Failures = 0,
            };
    }

    public ChangeDetector WithNoise(Sample reference, double seen, double resolution)
    {
        int pairs = IsNoisy ? Math.Min(NoisePairs + 1, MostNoisePairs) : 1;
        int equalPairs = seen == 0 ? EqualPairs + 1 : 0;
        int enough = resolution > 0 ? EqualRoundedPairsForSteady : EqualPairsForSteady;
        double counted = pairs > UncappedPairs ? Math.Min(seen, NoiseCap * Noise) : seen;
        double noise = Noise + (counted - Noise) / pairs;
        return new()
        {
            Reference = reference,
            Probes = 2,
            Noise = equalPairs >= enough || noise == 0 ? 0 : Math.Max(noise, LeastNoiseInSteps * resolution),
            NoisePairs = pairs,
            EqualPairs = Math.Min(equalPairs, enough),
            Recovered = Recovered,
        };
    }
}
