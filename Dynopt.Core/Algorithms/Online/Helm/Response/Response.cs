namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Where a plant is, and where it was while its sensor took the present reading.</summary>
/// <param name="Plant">Where it is.</param>
/// <param name="Sensed">The mean of the places that a slow sensor still remembers.</param>
/// <param name="Spread">Their covariance; empty for a fast sensor.</param>
/// <param name="Coming">Where it will be when the dead time has passed.</param>
internal sealed record Position(
    ImmutableArray<double> Plant,
    ImmutableArray<double> Sensed,
    ImmutableArray<double> Spread,
    ImmutableArray<double> Coming
)
{
    public static Position At(ImmutableArray<double> point) => new(point, point, [], point);
}

/// <summary>How a plant follows its settings, and its reading the plant.</summary>
/// <param name="DeadTime">The ticks before a setting begins to act.</param>
/// <param name="Lag">The plant's time constant, in ticks.</param>
/// <param name="SensorLag">The sensor's.</param>
/// <param name="Backlash">How far a setting must turn back before the plant follows, on each axis.</param>
internal readonly record struct Response(int DeadTime, double Lag, double SensorLag, double Backlash = 0)
{
    /// <summary>The longest that is learned.</summary>
    public const int LongestDeadTime = 10;

    // A slow plant is driven past its target so that it covers this fraction of the gap in a tick. But it is never
    // driven further than this multiple of the gap, or this fraction of a range.
    private const double Briskness = 0.6;
    private const double MostOverdrive = 3.2;
    private const double WidestOverdrive = 0.1;

    /// <summary>The fraction of the gap that a lag covers in a tick.</summary>
    public static double RateOf(double lag) => lag > 0 ? 1 - PortableMath.Exp(-1 / lag) : 1;

    /// <summary>The two lags together.</summary>
    public double TotalLag() => Lag + SensorLag;

    /// <summary>The further ticks until a reading has covered most of a change of setting.</summary>
    public int Settling() => DeadTime + (int)Math.Round(2 * TotalLag());

    /// <summary>The position at one reading of a history, given that at the reading before.</summary>
    public Position Next(Position last, ImmutableArray<PlantReading> history, int index)
    {
        ImmutableArray<double> plant = Followed(last.Plant, history[Math.Max(0, index - DeadTime)].Input);
        ImmutableArray<double> coming = DeadTime == 0 ? plant : Followed(last.Coming, history[index].Input);
        if (SensorLag == 0)
        {
            return new(plant, plant, [], coming);
        }

        double rate = RateOf(SensorLag);
        ImmutableArray<double> gap = plant.Minus(last.Sensed);
        ImmutableArray<double> spread = last.Spread.IsEmpty ? Vectors.Zero(gap.Length * gap.Length) : last.Spread;
        return new(plant, last.Sensed.Plus(rate, gap), spread.PlusOuter(rate, gap).Times(1 - rate), coming);
    }

    private ImmutableArray<double> Followed(ImmutableArray<double> plant, ImmutableArray<double> input)
    {
        double play = Backlash / 2;
        return Lag > 0 ? plant.Toward(input, RateOf(Lag))
            : play > 0 ? Vectors.Of(input.Length, j => Math.Clamp(plant[j], input[j] - play, input[j] + play))
            : input;
    }

    private double Overdrive() => Math.Clamp(Briskness / RateOf(Lag) - 1, 0, MostOverdrive);

    /// <summary>The lags that are left when the plant is overdriven.</summary>
    public double DrivenLag() => Lag / (1 + Overdrive()) + SensorLag;

    /// <summary>The further ticks until the reading of an overdriven plant has covered most of a change.</summary>
    public int DrivenSettling() => DeadTime + (int)Math.Round(2 * DrivenLag());

    /// <summary>The position at each reading, of a plant that was at rest at the first.</summary>
    public Position[] Trace(ImmutableArray<PlantReading> history)
    {
        Position[] positions = new Position[history.Length];
        for (int t = 0; t < positions.Length; t++)
        {
            positions[t] = Next(t == 0 ? Position.At(history[0].Input) : positions[t - 1], history, t);
        }

        return positions;
    }

    /// <summary>The setting that brings the plant from its place to a target sooner: it overdrives a lag, and takes up a backlash.</summary>
    public ImmutableArray<double> SettingFor(ImmutableArray<double> target, ImmutableArray<double> plant)
    {
        double play = Backlash / 2;
        if (Lag > 0)
        {
            ImmutableArray<double> push = target.Minus(plant).Times(Overdrive());
            return target.Plus(Math.Min(1, WidestOverdrive / push.Max(Math.Abs)), push);
        }

        return play > 0
            ? Vectors.Of(target.Length, j => target[j] + Math.Clamp(10 * (target[j] - plant[j]), -play, play))
            : target;
    }

    /// <summary>Whether it is like the other, has a lag only if the other has, and has the same backlash.</summary>
    public bool IsOfKind(Response other) =>
        IsLike(other) && TotalLag() > 0 == other.TotalLag() > 0 && Backlash == other.Backlash;

    /// <summary>Whether a model that was made under the other would do for this one, backlash aside.</summary>
    public bool IsLike(Response other)
    {
        double slower = Math.Max(TotalLag(), other.TotalLag());
        return Math.Abs(DeadTime - other.DeadTime) <= slower / 2
            && Math.Abs(DeadTime + TotalLag() - other.DeadTime - other.TotalLag()) <= 0.5 + 0.4 * slower;
    }
}
