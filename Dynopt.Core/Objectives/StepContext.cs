using System.Runtime.CompilerServices;
using Dynopt.Objectives;

namespace Dynopt;

/// <summary>
/// All that an algorithm may touch during one step: the box, random draws and evaluation. It is local to the step,
/// which is what keeps the step pure: never keep it in a state.
/// </summary>
/// <example>
/// <code>
/// public Sample Step(Sample best, StepContext step)
/// {
///     double[] trial = [.. best.Point.Select(x => step.Box.Clamp(x + step.Random.Normal()))];
///     double value = step.Evaluate(trial);
///     return value > best.Value ? new([.. trial], value) : best;
/// }
/// </code>
/// </example>
public sealed class StepContext
{
    private readonly Evaluator _evaluator;
    private bool _startIsDue;

    internal StepContext(Rng rng, Evaluator evaluator) =>
        (Random, _evaluator, Box) = (new Draws(rng), evaluator, evaluator.Box);

    /// <summary>The search space.</summary>
    public Box Box { get; }

    /// <summary>The only source of randomness that replays.</summary>
    public Draws Random { get; }

    /// <summary>Whether the algorithm has to detect changes. It may be told of some in either case.</summary>
    public Changes Changes => _evaluator.Changes;

    /// <summary>Whether the step had better end early, because a change was announced or no values are left.</summary>
    public bool Interrupted => _evaluator.Announced || _evaluator.Halted;

    /// <summary>Rises by one with each point requested. Only its differences within a step have a meaning.</summary>
    internal long Evaluations { get; private set; }

    /// <summary>Whether nobody can see the old state, as in a whole run, so that its buffers may be reused.</summary>
    internal bool OwnsState { get; init; }

    internal bool Confined => _evaluator.Confined;

    internal Actuators Actuators => _evaluator.Actuators;

    /// <summary>
    /// The value at a point; higher is better. It is negative infinity when the evaluation failed or no values are
    /// left, so a step must end whatever values it gets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        double value = 0;
        EvaluateAll(point, new Span<double>(ref value));
        return value;
    }

    /// <summary>Evaluates points that lie end to end as one batch, which a caller may work on in parallel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EvaluateAll(ReadOnlySpan<double> points, Span<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(points.Length, values.Length * Box.Dimensions);
        if (_startIsDue && !values.IsEmpty)
        {
            EvaluateStartBefore(points);
        }

        Evaluations += values.Length;
        _evaluator.Evaluate(points, values);
    }

    /// <summary>Whether a change has been announced since this was last asked.</summary>
    public bool TakeAnnouncement()
    {
        bool announced = _evaluator.Announced;
        _evaluator.Announced = false;
        return announced;
    }

    /// <summary>
    /// Says that the last evaluation showed a change, so that older values no longer count as the best.
    /// </summary>
    public void ReportChange() => _evaluator.ReportChange();

    /// <summary>
    /// Names a point, with a fresh estimate of its true value, as the best. It stands until the next
    /// recommendation or change, or until it fails. Use it where the highest value seen would mislead: under noise or drift.
    /// </summary>
    public void Recommend(ReadOnlySpan<double> point, double value) => _evaluator.Recommend(point, value);

    /// <summary>Evaluates a point, and returns all that the plant said at that tick.</summary>
    internal Observation Observe(ImmutableArray<double> point)
    {
        double value = Evaluate(point.AsSpan());
        return _evaluator.Observed ?? new(point, value);
    }

    /// <summary>Says that this step is a run's first, which must evaluate the start point before any other.</summary>
    internal void BeginRun() => _startIsDue = !Actuators.Start.IsEmpty;

    /// <summary>Draws points that lie end to end uniformly from the box. A run's very first is its start point.</summary>
    internal void Scatter(Span<double> points)
    {
        Random.Fill(points, Box.Lower, Box.Upper);
        if (_startIsDue && !points.IsEmpty)
        {
            Actuators.Start.CopyTo(points);
        }
    }

    // An algorithm that knows nothing of the start point still begins there.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EvaluateStartBefore(ReadOnlySpan<double> points)
    {
        _startIsDue = false;
        if (!points.StartsWith(Actuators.Start.AsSpan()))
        {
            Evaluate(Actuators.Start.AsSpan());
        }
    }
}
