using System.Runtime.CompilerServices;

namespace Dynopt.Algorithms;

/// <summary>What Vigil has learned about the objective. All of its scales come from here, or from the box.</summary>
/// <param name="Shift">How far an optimum moves at a change, once seen.</param>
/// <param name="Jump">How much a tracker's value alters at a change, once seen.</param>
/// <param name="Unevenness">The share of the samples' variance that a gradient does not explain.</param>
/// <param name="Pairs">How many mirrored pairs a generation has on a rugged objective.</param>
internal sealed record Estimates(double? Shift, double? Jump, double Unevenness, double Pairs)
{
    private const double GuessedShift = 0.01;
    private const double LeastShift = 1e-5;
    private const double FirstUnevennessRate = 0.1;
    private const double LeastUnevennessRate = 0.01;
    private const double ShareRate = 0.1;

    public static Estimates None(int dimensions, bool revised) =>
        new Estimates(null, null, 0.3, 0)
        {
            Novelty = revised ? 1 : 0,
            UnevennessRate = revised ? FirstUnevennessRate : LeastUnevennessRate,
        }.WithPeriod(1000, dimensions);

    /// <summary>How many shifts and jumps have been seen. The first few count for more.</summary>
    public int Shifts { get; init; }

    public int Jumps { get; init; }

    /// <summary>The weight of the next unevenness seen. It falls as 1/n to its least.</summary>
    public double UnevennessRate { get; init; } = LeastUnevennessRate;

    /// <summary>How far apart the values of the first random points lay.</summary>
    public double Range { get; init; }

    /// <summary>The share of recent scouts that became trackers.</summary>
    public double Novelty { get; init; }

    /// <summary>The shares of recent Newton steps that succeeded, among trackers and among scouts.</summary>
    public double TrackerFit { get; init; } = 0.6;

    public double ScoutFit { get; init; } = 0.6;

    internal double Roughness
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Clamp((Unevenness - Tuning.SmoothBelow) / (Tuning.RoughAbove - Tuning.SmoothBelow), 0, 1);
    }

    public double Between(double smooth, double rough) => smooth + (rough - smooth) * Roughness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShiftIn(Box box) =>
        Shift is double shift ? Math.Max(shift, LeastShift * box.Width) : GuessedShift * box.Width;

    public Estimates WithShift(double moved) =>
        this with
        {
            Shift = Follow(Shift, moved, Math.Max(0.1, 1.0 / (Shifts + 1))),
            Shifts = Math.Min(Shifts + 1, 100),
        };

    public Estimates WithJump(double jump) =>
        this with
        {
            Jump = Follow(Jump, jump, Math.Max(0.03, 1.0 / (Jumps + 1))),
            Jumps = Math.Min(Jumps + 1, 100),
        };

    public Estimates WithUnevenness(double seen) =>
        this with
        {
            Unevenness = Unevenness + UnevennessRate * (seen - Unevenness),
            UnevennessRate = Math.Max(LeastUnevennessRate, UnevennessRate / (1 + UnevennessRate)),
        };

    public Estimates WithFit(Role role, bool? newtonSucceeded) =>
        (newtonSucceeded, role) switch
        {
            (null, _) => this,
            (bool succeeded, Role.Scout) => this with { ScoutFit = Share(ScoutFit, succeeded) },
            (bool succeeded, _) => this with { TrackerFit = Share(TrackerFit, succeeded) },
        };

    public Estimates WithScoutEnd(bool promoted) => this with { Novelty = Share(Novelty, promoted) };

    /// <summary>More axes, and more time between changes, both favour larger generations.</summary>
    public Estimates WithPeriod(double period, int dimensions) =>
        this with
        {
            Pairs =
                Tuning.RoughPairs
                * Math.Sqrt(dimensions / 5.0)
                * PortableMath.Pow(Math.Clamp(period, 300, 10_000) / 5000, Tuning.PairsByTime),
        };

    private static double Share(double known, bool seen) => known + ShareRate * ((seen ? 1 : 0) - known);

    // A moving average that one outlier cannot carry away.
    private static double Follow(double? known, double seen, double rate) =>
        known is > 0 and double mean ? mean + rate * (Math.Min(seen, 4 * mean) - mean) : seen;
}
