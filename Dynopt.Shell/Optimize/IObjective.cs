namespace Dynopt.Shell.Optimize;

/// <summary>Whoever answers the questions of <c>dynopt optimize</c>.</summary>
internal interface IObjective : IDisposable
{
    /// <summary>Whether it can go on answering after a signal.</summary>
    bool OutlivesSignals { get; }

    /// <summary>
    /// Gets answers, and hands each over as it comes, perhaps on another thread. A null reading is a crash that counts as
    /// a failure. When this returns, no point is left that was sent and not answered.
    /// </summary>
    /// <returns>False if it has no more answers to give, and the first point may have been sent.</returns>
    bool Evaluate(IReadOnlyList<Question> questions, Action<Question, Reading?> answered);

    /// <summary>After a failure, gets ready for more questions if that is possible.</summary>
    bool Recover();

    /// <summary>Ends the conversation, and fails if that was not clean.</summary>
    /// <param name="isComplete">Whether the run got to its own end, so that nothing is in a hurry.</param>
    void End(bool isComplete);
}
