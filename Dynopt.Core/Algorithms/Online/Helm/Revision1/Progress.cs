using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Whether Helm still has a signal, and where it last stood well.</summary>
internal sealed record Progress
{
    private const double ClearDeviations = 3;

    /// <summary>The last operating point that was on a peak, or on the way up. The search for a lost signal starts there.</summary>
    public required ImmutableArray<double> Home { get; init; }

    /// <summary>An earlier home that was higher, while this one is not yet known to be on a peak. Otherwise it is empty.</summary>
    public ImmutableArray<double> FormerHome { get; init; } = [];

    /// <summary>The deviation of the noise there; infinite before it is known.</summary>
    public double Noise { get; init; } = double.PositiveInfinity;

    /// <summary>The lowest level at which the peak is known to have been there.</summary>
    public double Lowest { get; init; } = double.NegativeInfinity;

    public double Highest { get; init; } = double.NegativeInfinity;

    /// <summary>The level from which a rise counts as climbing.</summary>
    public double Mark { get; init; }

    /// <summary>The ticks without a rise or a signal in sight, less twice those with a signal.</summary>
    public int Stalled { get; init; }

    /// <summary>The ticks in a row with a peak in sight, since the last jump or rise.</summary>
    public long OnPeak { get; init; }

    /// <summary>Whether the level is so far below the known ones that the signal may be gone.</summary>
    public bool HasFallen { get; init; }

    private double Patience => PatienceTicks * (2 + Home.Length);

    /// <summary>After a survey. One that found neither a signal nor a higher level leaves the home where it is.</summary>
    public Progress Begun(ImmutableArray<double> anchor, double level, bool clear) =>
        clear || level > Lowest
            ? new()
            {
                Home = anchor,
                FormerHome = FormerHome.IsEmpty && level < Lowest ? Home : FormerHome,
                Noise = Noise,
                Lowest = level,
                Highest = level,
                Mark = level,
            }
            : this with
            {
                Mark = level,
                Stalled = 0,
                HasFallen = false,
            };

    public Progress After(LocalModel model, bool onPeak)
    {
        double level = model.Level();
        double clear = ClearDeviations * model.Noise();
        bool jumped = model.CalmTicks == 0;
        bool climbed = level > Mark + clear;
        Progress next = this with
        {
            Mark = climbed || jumped && level < Mark ? level : Mark,
            Stalled = climbed ? 0 : Math.Max(0, Stalled + (onPeak || model.Sensor.IsLively() ? -2 : 1)),
            OnPeak = onPeak && !jumped && !(climbed && HasFallen) ? OnPeak + 1 : 0,
            HasFallen = level < Lowest - Math.Max(2 * clear, (Highest - Lowest) / 2) / (HasFallen ? 2 : 1),
        };
        if (jumped || model.Jumps.Suspects())
        {
            return next;
        }

        // Before the first peak there is no range of levels yet, only the way up to it.
        if (Lowest == Highest && climbed && level > Highest)
        {
            return next with { Home = model.Centre, Lowest = level, Highest = level };
        }

        // A fall is accepted only after a wide dither has shown the peak all along.
        bool accepts = next.HasFallen && OnPeak > Patience && HasFallen;
        return accepts || !next.HasFallen && next.OnPeak > Patience
            ? next with
            {
                Home = model.Centre,
                FormerHome = [],
                Noise = model.Noise(),
                Lowest = accepts ? level : Lowest,
                Highest = Math.Max(Highest, level),
                HasFallen = false,
            }
            : next with
            {
                OnPeak = next.HasFallen && !HasFallen ? 0 : next.OnPeak,
            };
    }

    /// <summary>After a fall, a signal that is still there shows at once. Otherwise it may take long to.</summary>
    public bool IsLost() => Stalled > (HasFallen ? 1 : LongPatience) * Patience;
}
