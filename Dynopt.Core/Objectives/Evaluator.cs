namespace Dynopt.Objectives;

/// <summary>
/// An objective while a step works on it. All evaluation, and all accounting of it, goes through here.
/// </summary>
internal abstract class Evaluator(Box box, Changes changes, bool confined)
{
    public Box Box { get; } = box;

    public Changes Changes { get; } = changes;

    /// <summary>Whether points must stay in the box, whatever the algorithm's paper says.</summary>
    public bool Confined { get; } = confined;

    public Actuators Actuators { get; protected init; } = Actuators.Free;

    /// <summary>The budget or the tape has run out. Further points are not evaluated or counted.</summary>
    public bool Halted { get; protected set; }

    /// <summary>A change has been announced, and the algorithm has not yet taken note.</summary>
    public bool Announced { get; set; }

    /// <summary>Where evaluations are recorded, for a caller who wants them.</summary>
    public List<Sample>? Log { get; set; }

    /// <summary>All that the plant said at the last evaluation, where that is more than a value at the point asked.</summary>
    public Observation? Observed { get; protected set; }

    /// <summary>Gives each point its value, or negative infinity once halted.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> points, Span<double> values);

    /// <summary>The objective after the evaluations so far.</summary>
    public abstract Objective Close();

    public virtual void ReportChange() { }

    public virtual void Recommend(ReadOnlySpan<double> point, double value) { }
}
