using Dynopt.Benchmarks;
using Dynopt.Objectives;

namespace Dynopt;

/// <summary>One environment of a benchmark, as an immutable value. Derive from it to add a benchmark.</summary>
/// <example>
/// <code>
/// sealed class Bowl(double top) : Landscape
/// {
///     public override Box Box => new(1, 0, 100);
///     public override double Optimum => 0;
///     public override double Value(ReadOnlySpan&lt;double&gt; point) => -(point[0] - top) * (point[0] - top);
///     public override Landscape Next(Draws draws) => new Bowl(Box.Clamp(top + draws.Normal()));
/// }
/// </code>
/// Make it a benchmark with <c>Benchmark.Define("bowl", 1, "A moving bowl", [], (_, _) => new Bowl(50))</c>.
/// </example>
public abstract class Landscape
{
    /// <summary>The search space, which is the same in every environment.</summary>
    public abstract Box Box { get; }

    /// <summary>The highest value of any point. Errors are measured from it.</summary>
    public abstract double Optimum { get; }

    /// <summary>A plant's start point and whole-number axes.</summary>
    internal virtual Actuators Actuators => Actuators.Free;

    /// <summary>How a plant that answers late begins a run. It is null where points are reached and measured at once.</summary>
    internal virtual PlantResponse? Response => null;

    /// <summary>What a faulty sensor adds to a noisy reading of this landscape.</summary>
    internal virtual double Outlier => 0;

    /// <summary>Whether the benchmark is defined as a function to minimize, of which the values here are the negatives.</summary>
    internal virtual bool Minimized => false;

    /// <summary>Whether runs earn the score of CEC 2009.</summary>
    internal virtual bool IsScored => false;

    /// <summary>The finite value at a point, which may lie outside the box.</summary>
    public abstract double Value(ReadOnlySpan<double> point);

    /// <summary>The environment after a change.</summary>
    public abstract Landscape Next(Draws draws);

    /// <summary>The landscape a fraction of the way to the next one. Only continuous drift needs it.</summary>
    public virtual Landscape Toward(Landscape next, double fraction) =>
        throw new DynoptException("This benchmark cannot drift: its landscape does not override Toward.");

    /// <summary>A value as the benchmark's own definition gives it.</summary>
    internal double InOwnSense(double value) => Minimized ? -value : value;

    /// <summary>Values points that lie end to end, if that is faster than one by one.</summary>
    internal virtual bool TryValueTogether(ReadOnlySpan<double> points, Span<double> values) => false;
}
