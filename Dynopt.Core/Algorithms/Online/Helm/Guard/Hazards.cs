using static Dynopt.Algorithms.Online.Helm.Vectors;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>Where the plant has read well, and where it has failed.</summary>
internal sealed record Hazards
{
    private const int MostBoundaries = 4;

    // Failures are remembered for about so many ticks.
    private const double Memory = 300;

    // Failures are a sensor's dropouts when there are this many, and their directions cancel to this fraction.
    private const double ManyFailures = 3;
    private const double Incoherence = 0.5;

    // The chance that such a sensor fails often enough in a row to pass for a boundary.
    private const double FalseBoundary = 0.001;

    public ImmutableArray<Boundary> Boundaries { get; init; } = [];

    /// <summary>A running mean of the places that read well; empty before the first.</summary>
    public ImmutableArray<double> Safe { get; init; } = [];

    /// <summary>A fading count of the times that readings began to fail.</summary>
    public double Onsets { get; init; }

    /// <summary>The fading sum of their directions from the safe place; empty before the first.</summary>
    public ImmutableArray<double> Directions { get; init; } = [];

    /// <summary>The failures in a row that show a boundary: one, unless they have come from all sides.</summary>
    public int FailuresForBoundary() =>
        Onsets < ManyFailures || Directions.Norm() > Incoherence * Onsets
            ? 1
            : (int)Math.Ceiling(PortableMath.Log(FalseBoundary) / PortableMath.Log(Math.Min(0.6, 2 * Onsets / Memory)));

    /// <summary>Whether a point lies further out from the safe place than all the latest good readings.</summary>
    public bool IsNewGround(ImmutableArray<double> point, IEnumerable<PlantReading> readings) =>
        Safe.IsEmpty
        || readings
            .Where(reading => reading.IsUsable())
            .TakeLast(20)
            .All(reading => point.Minus(reading.Input).Inner(point.Minus(Safe)) > 0);

    public bool Foresees(ImmutableArray<double> failed) => Boundaries.Any(boundary => boundary.Explains(Safe, failed));

    public Hazards GoodAt(ImmutableArray<double> point) =>
        new()
        {
            Boundaries = Boundaries.IsEmpty
                ? []
                : [.. Boundaries.Select(boundary => boundary.GoodAt(point)).Where(boundary => !boundary.HasLapsed())],
            Safe = Safe.IsEmpty ? point : Safe.Toward(point, 0.25),
            Onsets = Onsets * (1 - 1 / Memory),
            Directions = Directions.Times(1 - 1 / Memory),
        };

    /// <summary>Counts a failure after a good reading. If that shows a sensor that drops out, the boundaries were false.</summary>
    public Hazards BeganToFailAt(ImmutableArray<double> point, bool isNewGround)
    {
        ImmutableArray<double> direction =
            Safe.IsEmpty || !isNewGround && Boundaries.All(boundary => boundary.Failures < 2)
                ? Zero(point.Length)
                : point.Minus(Safe).WithNorm(1);
        Hazards counted = this with
        {
            Onsets = Onsets + 1,
            Directions = Directions.IsEmpty ? direction : Directions.Plus(direction),
        };
        return FailuresForBoundary() == 1 && counted.FailuresForBoundary() > 1
            ? counted with
            {
                Boundaries = [],
            }
            : counted;
    }

    public ImmutableArray<Constraint> Constraints() => [.. Boundaries.Select(boundary => (Constraint)boundary.Excess)];

    /// <summary>For leaving a peak, since another may lie beyond its cliffs.</summary>
    public Hazards WithoutCliffs() => this with { Boundaries = Boundaries.RemoveAll(boundary => boundary.IsCliff) };

    public Hazards WithBoundary(ImmutableArray<double> good, ImmutableArray<double> failed, bool isCliff = false) =>
        Boundaries
            .Where(boundary => boundary.Explains(good, failed))
            .MaxBy(boundary => boundary.Excess(failed).Value) switch
        {
            { } known => this with
            {
                Boundaries = Boundaries.Replace(
                    known,
                    known.FailedAt(failed, good) with
                    {
                        IsCliff = isCliff && known.IsCliff,
                    }
                ),
            },
            null when failed.Minus(good).Norm() < 1e-9 => this,
            null => this with
            {
                Boundaries =
                [
                    .. Boundaries.TakeLast(MostBoundaries - 1),
                    Boundary.Between(good, failed).GoodAt(good) with
                    {
                        IsCliff = isCliff,
                    },
                ],
            },
        };
}
