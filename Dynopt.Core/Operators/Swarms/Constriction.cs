namespace Dynopt.Operators;

/// <summary>
/// The PSO of the rivals. A paper's constriction χ·(v + c·…) is the inertia χ with the acceleration χ·c.
/// </summary>
internal static class Constriction
{
    /// <summary>The swarm after every particle has moved, and its gbest has followed. The old one is used up.</summary>
    public static Swarm Swept(this Pso pso, Swarm swarm, StepContext step)
    {
        SwarmDraft draft = swarm.Redraft(step);
        pso.Sweep(draft, step);
        draft.UpdateAttractor();
        return draft.Seal();
    }

    /// <summary>With χ = 0.729844 and c = 2.05.</summary>
    public static Parameter[] Parameters() => Pso.Parameters(boundary: "clamp");

    public static Parameter[] Parameters(double inertia, double acceleration) =>
        [
            Pso.InertiaWeight.DefaultingTo(inertia),
            Pso.Acceleration.DefaultingTo(acceleration),
            Pso.MaxVelocity,
            Pso.Boundary,
        ];
}
