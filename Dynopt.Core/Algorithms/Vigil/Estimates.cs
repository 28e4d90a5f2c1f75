using System.Runtime.CompilerServices;
using Dynopt.Algorithms.Vigil.Climbing;

namespace Dynopt.Algorithms.Vigil;

/// <summary>What Vigil has learned about the objective. All of its scales come from here, or from the box.</summary>
/// <param name="Shift">How far an optimum moves at a change, once seen.</param>
/// <param name="Jump">How much a tracker's value alters at a change, once seen.</param>
/// <param name="Unevenness">The fraction of the samples' variance that a gradient does not explain.</param>
/// <param name="Pairs">How many mirrored pairs a generation has on a rugged objective.</param>
internal sealed record Estimates(double? Shift, double? Jump, double Unevenness, double Pairs)
{
    // As fractions of the box's width.
    private const double GuessedShift = 0.01;
    private const double LeastShift = 1e-5;

    // In shifts, the radius above which a generation shows the objective at the scale that matters after a change.
    private const double WideRadius = 0.2;

    // Each estimate is a mean whose weight falls as 1/n to its least.
    private const double LeastShiftRate = 0.1;
    private const double LeastJumpRate = 0.03;
    private const double FirstUnevennessRate = 0.1;
    private const double LeastUnevennessRate = 0.01;
    private const double FractionRate = 0.1;
    private const int MostCounted = 100;

    // One observation counts for at most so many times the mean.
    private const double OutlierCap = 4;

    // Roughness goes from 0 to 1 between these two levels of unevenness.
    private const double SmoothBelow = 0.2;
    private const double RoughAbove = 0.6;

    // The pairs on a rough objective with the usual axes and period. They grow with this power of the period, within limits.
    private const double UsualPairs = 4.2;
    private const double UsualAxes = 5;
    private const double UsualPeriod = 5000;
    private const double PeriodPower = 0.25;
    private const double ShortestPeriod = 300;
    private const double LongestPeriod = 10_000;

    /// <summary>The guesses before any reading: nearly smooth, and every scout finds a new optimum.</summary>
    public static Estimates None(int dimensions) =>
        new Estimates(Shift: null, Jump: null, Unevenness: 0.3, Pairs: 0)
        {
            Novelty = 1,
            UnevennessRate = FirstUnevennessRate,
        }.WithPeriod(period: 1000, dimensions);

    /// <summary>How many shifts and jumps have been seen. The first few count for more.</summary>
    public int Shifts { get; init; }

    public int Jumps { get; init; }

    /// <summary>The weight of the next unevenness seen. It falls as 1/n to its least.</summary>
    public double UnevennessRate { get; init; } = LeastUnevennessRate;

    /// <summary>How far apart the values of the first random points lay.</summary>
    public double Range { get; init; }

    /// <summary>The fraction of recent scouts that became trackers.</summary>
    public double Novelty { get; init; }

    /// <summary>The fractions of recent Newton steps that succeeded, among trackers and among scouts.</summary>
    public double TrackerFit { get; init; } = 0.6;

    public double ScoutFit { get; init; } = 0.6;

    internal double Roughness
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Clamp((Unevenness - SmoothBelow) / (RoughAbove - SmoothBelow), 0, 1);
    }

    public double Between(double smooth, double rough) => smooth + (rough - smooth) * Roughness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShiftIn(Box box) =>
        Shift is double shift ? Math.Max(shift, LeastShift * box.Width) : GuessedShift * box.Width;

    public bool IsWide(double radius, Box box) => radius > WideRadius * ShiftIn(box);

    public Estimates WithShift(double moved) =>
        this with
        {
            Shift = Follow(Shift, moved, Math.Max(LeastShiftRate, 1.0 / (Shifts + 1))),
            Shifts = Math.Min(Shifts + 1, MostCounted),
        };

    public Estimates WithJump(double jump) =>
        this with
        {
            Jump = Follow(Jump, jump, Math.Max(LeastJumpRate, 1.0 / (Jumps + 1))),
            Jumps = Math.Min(Jumps + 1, MostCounted),
        };

    public Estimates WithUnevenness(double? measured) =>
        measured is not double seen
            ? this
            : this with
            {
                Unevenness = Unevenness + UnevennessRate * (seen - Unevenness),
                UnevennessRate = Math.Max(LeastUnevennessRate, UnevennessRate / (1 + UnevennessRate)),
            };

    public Estimates WithFit(Role role, bool? newtonSucceeded) =>
        (newtonSucceeded, role) switch
        {
            (null, _) => this,
            (bool succeeded, Role.Scout) => this with { ScoutFit = Fraction(ScoutFit, succeeded) },
            (bool succeeded, _) => this with { TrackerFit = Fraction(TrackerFit, succeeded) },
        };

    public Estimates WithScoutEnd(bool promoted) => this with { Novelty = Fraction(Novelty, promoted) };

    /// <summary>More axes, and more time between changes, both favour larger generations.</summary>
    public Estimates WithPeriod(double period, int dimensions) =>
        this with
        {
            Pairs =
                UsualPairs
                * Math.Sqrt(dimensions / UsualAxes)
                * PortableMath.Pow(Math.Clamp(period, ShortestPeriod, LongestPeriod) / UsualPeriod, PeriodPower),
        };

    private static double Fraction(double known, bool seen) => known + FractionRate * ((seen ? 1 : 0) - known);

    // A moving average that one outlier cannot carry away.
    private static double Follow(double? known, double seen, double rate) =>
        known is > 0 and double mean ? mean + rate * (Math.Min(seen, OutlierCap * mean) - mean) : seen;
}
