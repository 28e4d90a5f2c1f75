using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// What is believed of the plant's response, by Bayes's rule over a grid of candidates. Only a measurement may replace
/// it. The small dither of tracking can refine it, or put it in doubt.
/// </summary>
/// <param name="Measured">The response that the last measurement found.</param>
/// <param name="Best">The likeliest one of its kind.</param>
/// <param name="LogOdds">Of each candidate.</param>
internal sealed record ResponseEstimate(Response Measured, Response Best, ImmutableArray<double> LogOdds)
{
    // The log odds against any other response than the one in use.
    private const double Doubt = 2.6;

    // The log odds by which another must fit the latest readings better, for the plant to be measured again.
    private const double Challenge = 8;

    // How much of the older evidence is kept when a new history is scored.
    private const double Memory = 0.85;

    private static readonly ImmutableArray<double> Lags = [0.8, 1.6, 3, 5, 8, 13, 21];
    private static readonly ImmutableArray<double> Backlashes = [0.005, 0.01, 0.015, 0.02, 0.03, 0.04];

    /// <summary>Whether a measurement has failed to show any response, so that the plant may be slow.</summary>
    public bool IsUnknown { get; init; }

    /// <summary>Every response that agrees with what the operator has said. Null is what was not said.</summary>
    public static ImmutableArray<Response> Candidates(int? deadTime, double? lag, double? sensorLag)
    {
        // Only one lag is learned. A second passes for some dead time and a longer first.
        bool hasLag = lag > 0 || sensorLag > 0;
        IEnumerable<double> Choices(double? known) => known is not null || hasLag ? [known ?? 0] : Lags.Prepend(0);
        return
        [
            .. from plant in Choices(lag)
            from sensor in Choices(sensorLag)
            where plant == 0 || sensor == 0 || hasLag
            from delay in deadTime is int ticks ? [ticks] : Enumerable.Range(0, Response.LongestDeadTime + 1)
            select new Response(delay, plant, sensor),
            .. from backlash in hasLag ? [] : Backlashes select new Response(deadTime ?? 0, 0, 0, backlash),
        ];
    }

    public static ResponseEstimate Initial(ImmutableArray<Response> candidates) =>
        new(candidates[0], candidates[0], Vectors.Zero(candidates.Length));

    /// <summary>
    /// What the pulses of a measurement show, and by what log odds that leads every unlike response and no effect at all.
    /// </summary>
    /// <param name="candidates">As at first.</param>
    /// <param name="scores">Of each, from <see cref="ResponseFit"/>.</param>
    /// <param name="amplitude">Of the pulses, which cannot show a backlash that is far smaller.</param>
    public (ResponseEstimate Estimate, double Lead) Measure(
        ImmutableArray<Response> candidates,
        double[] scores,
        double amplitude
    )
    {
        ImmutableArray<double> odds = Vectors.Of(scores.Length, k =>
            scores[k] - (candidates[k].IsOfKind(Measured) ? 0 : Doubt)
        );
        int first = Geometry.ArgMax(odds.AsSpan());
        Response leader = candidates[first];
        double rival = candidates
            .Select(
                (other, k) =>
                    other.IsLike(leader) && Math.Abs(other.Backlash - leader.Backlash) < amplitude / 2
                        ? double.MinValue
                        : odds[k]
            )
            .Max();
        return (new(leader, Likeliest(candidates, odds, leader), odds), odds[first] - Math.Max(0, rival));
    }

    public ResponseEstimate Unknown() =>
        this with
        {
            IsUnknown = LogOdds.Length > 1,
            LogOdds = Vectors.Zero(LogOdds.Length),
        };

    /// <summary>The response is checked more often after an upset, and less often among many axes, where that is dear.</summary>
    public static bool IsDue(long sinceCheck, long sinceUpset, History history) =>
        sinceCheck
        >= Math.Max(
            Math.Min(sinceUpset, 2 * history.Readings.Length) * 0.4,
            2 * Response.LongestDeadTime + history.Setting.Length / 2
        );

    /// <summary>Takes in the readings of tracking, of which so many are new, and says whether they refute the response.</summary>
    public (ResponseEstimate Estimate, bool IsRefuted) Refine(
        ImmutableArray<Response> candidates,
        ImmutableArray<PlantReading> readings,
        long fresh,
        ImmutableArray<double> curvature
    )
    {
        double[] scores = ResponseFit.Scores(
            readings,
            curvature,
            candidates,
            IsUnknown ? ResponseFit.AnyLevel : ResponseFit.RestlessLevel
        );
        double fraction = Math.Min(1, (double)fresh / readings.Length);
        ImmutableArray<double> odds = LogOdds
            .Times(1 - fraction * (1 - Memory))
            .Plus(fraction, Vectors.Of(scores.Length, k => scores[k] - scores[0]));
        if (IsUnknown)
        {
            Response leader = candidates[Geometry.ArgMax(odds.AsSpan())];
            bool isPrompt = odds.Order().ElementAt(odds.Length / 2) < -2 * Challenge;
            return (
                odds.Max() > 2 * Challenge
                    ? new(leader, Likeliest(candidates, odds, leader), odds)
                    : this with
                    {
                        LogOdds = odds,
                        IsUnknown = !isPrompt,
                    },
                false
            );
        }

        // A backlash shows best in small pulses, so it needs no measurement.
        (int loosest, Response loose) = candidates
            .Index()
            .Where(pair => (pair.Item with { Backlash = Measured.Backlash }) == Measured)
            .MaxBy(pair => odds[pair.Index]);
        if (odds[loosest] > odds[candidates.IndexOf(Measured)] + Challenge)
        {
            return (new(loose, loose, Vectors.Zero(odds.Length)), false);
        }

        double own = candidates.Select((other, k) => other.IsOfKind(Measured) ? scores[k] : double.MinValue).Max();
        return (
            new(Measured, Likeliest(candidates, odds, Measured), odds),
            scores.Max() > Math.Max(own + Challenge, 0)
        );
    }

    /// <summary>The leader of a kind, with its lag averaged over the grid, since the true one lies between two candidates.</summary>
    private static Response Likeliest(ImmutableArray<Response> candidates, ImmutableArray<double> odds, Response kind)
    {
        (int first, Response leader) = candidates
            .Index()
            .Where(pair => pair.Item.IsOfKind(kind))
            .MaxBy(pair => odds[pair.Index]);
        (double total, double lag, double sensorLag) = (0, 0, 0);
        foreach ((int k, Response other) in candidates.Index())
        {
            if (other.IsOfKind(kind) && other.DeadTime == leader.DeadTime && other.Lag > 0 == leader.Lag > 0)
            {
                double weight = PortableMath.Exp(odds[k] - odds[first]);
                (total, lag, sensorLag) = (
                    total + weight,
                    lag + weight * other.Lag,
                    sensorLag + weight * other.SensorLag
                );
            }
        }

        return leader with
        {
            Lag = lag / total,
            SensorLag = sensorLag / total,
        };
    }
}
