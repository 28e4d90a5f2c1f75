namespace Dynopt.Benchmarks;

/// <summary>One environment of a GDBG problem.</summary>
internal abstract class GdbgLandscape(GdbgEnvironment environment) : Landscape
{
    private readonly GdbgEnvironment _environment = environment;

    public ImmutableArray<GdbgComponent> Components => _environment.Components;

    public override Box Box => new(Components[0].Centre.Length, Gdbg.Coordinates.Lower, Gdbg.Coordinates.Upper);

    internal override bool IsScored => true;

    public override Landscape Next(Draws draws) => In(_environment.Next(draws));

    public override Landscape Toward(Landscape next, double fraction) =>
        In(_environment.Toward(((GdbgLandscape)next)._environment, fraction));

    /// <summary>The same problem in another environment.</summary>
    protected abstract GdbgLandscape In(GdbgEnvironment other);
}
