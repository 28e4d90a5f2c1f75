using System.Text.Json;

namespace Dynopt.Storage;

/// <summary>
/// States are stored by reflection, since they may be of a user's own types. Native AOT and trimming remove what that
/// needs, and a checkpoint could then lose members in silence.
/// </summary>
internal static class Trimming
{
    public const string Refusal =
        "Checkpoints need reflection, which Native AOT and trimming remove. Publish with PublishAot=false and "
        + "PublishTrimmed=false; in a one-file program, add the line `#:property PublishAot=false`.";

    private readonly record struct Part(int Kept);

    private sealed record Probe(ImmutableArray<Part> Parts);

    public static bool BreaksCheckpoints { get; } = !ProbeSurvives();

    // No switch tells: a one-file program has those of Native AOT even when it runs whole, under `dotnet run`.
    private static bool ProbeSurvives()
    {
        try
        {
            string json = JsonSerializer.Serialize(new Probe([new(1)]), Json.Options);
            return JsonSerializer.Deserialize<Probe>(json, Json.Options) is { Parts: [{ Kept: 1 }] };
        }
        catch (Exception problem)
            when (problem is NotSupportedException or MemberAccessException || Json.IsMalformed(problem))
        {
            return false;
        }
    }
}
