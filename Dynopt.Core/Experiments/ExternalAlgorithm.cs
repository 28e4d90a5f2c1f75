using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>Stands in an experiment for a program in another language. It is only a name, and holds no command.</summary>
internal static class ExternalAlgorithm
{
    public static Algorithm Named(string name) =>
        Algorithm.Define(name, 1, "A program of your own", [], _ => new Placeholder(name));

    public static bool IsExternal(this Algorithm algorithm) => algorithm.Stepper.StateType == typeof(Placeholder);

    /// <summary>What to type for runs of it.</summary>
    public static string Usage(string name) => $"--external {name} -- COMMAND";

    private sealed class Placeholder(string name) : IMethod<Placeholder>
    {
        public Placeholder Start(StepContext step) =>
            throw new DynoptException($"{Text.Quote(name)} is a program, so this needs: {Usage(name)}");

        public Placeholder Step(Placeholder state, StepContext step) => Start(step);
    }
}
