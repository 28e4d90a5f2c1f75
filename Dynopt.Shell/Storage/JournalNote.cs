namespace Dynopt.Shell.Storage;

internal enum NoteKind
{
    /// <summary>The caller announced a change of the objective.</summary>
    Change,

    /// <summary>The position, the bounds or a limit was set when the run was resumed.</summary>
    Operator,

    /// <summary>The controller began to do something else.</summary>
    Status,

    /// <summary>The run started from earlier data.</summary>
    Prior,
}

/// <summary>Something that happened between two evaluations, as a sentence.</summary>
internal sealed record JournalNote(long After, NoteKind Kind, string Text);
