namespace Dynopt.Shell.Optimize;

/// <summary>Whoever answers the questions of <c>dynopt optimize</c>.</summary>
internal interface IObjective : IDisposable
{
    /// <summary>Gets the answers, and hands each over as it comes, perhaps on another thread.</summary>
    /// <returns>False if it has no more answers to give, which is no failure.</returns>
    bool Evaluate(IReadOnlyList<Question> questions, Action<Question, double> answered, CancellationToken cancellation);

    /// <summary>Ends the conversation, and checks that it ended cleanly, with no line left over.</summary>
    void Finish(CancellationToken cancellation);

    /// <summary>Ends it early. It fails only where it finds that answers were put at the wrong points.</summary>
    void Abandon();
}
