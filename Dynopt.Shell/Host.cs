namespace Dynopt.Shell;

/// <summary>What a command has of the outside: results go to Out, progress and messages to Error.</summary>
internal sealed record Host(TextWriter Out, TextWriter Error, bool OnTerminal, CancellationToken Interruption)
{
    public TextReader In { get; init; } = TextReader.Null;

    /// <summary>A second signal, after which nothing is waited for.</summary>
    public CancellationToken Abort { get; init; }

    public void Say(string message) => Show(message + Error.NewLine);

    /// <summary>Writes to Error if that is possible. A full disk or a closed terminal must not end a run.</summary>
    public void Show(string text)
    {
        try
        {
            Error.Write(text);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // There is nowhere else to say it.
        }
    }
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>A check, an objective or an outside program failed, although the input was good.</summary>
internal sealed class FailureException(string message) : Exception(message);

internal static class Product
{
    public static string Version => typeof(Product).Assembly.GetName().Version?.ToString(3) ?? "";
}
