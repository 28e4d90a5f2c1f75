using System.Text.Json;
using System.Text.Json.Serialization;
using Dynopt.Storage;

namespace Dynopt.FSharp;

/// <summary>
/// An F# value as an algorithm's state. System.Text.Json alone would refuse its unions and silently drop the fields of
/// its private records, and a stepper would take <c>None</c>, which is null, for the state before the first step.
/// </summary>
internal sealed class FSharpState<T>(T value, Func<T, IEnumerable<Subpopulation>> view) : IPopulation
{
    private static readonly JsonSerializerOptions Options = new(Json.Options)
    {
        // Unwrapped, Some None would come back as None.
        Converters = { new JsonFSharpConverter(JsonFSharpOptions.Default().WithUnwrapOption(false)) },
    };

    /// <summary>A restored state needs no view: only the states that steps return are shown.</summary>
    [JsonConstructor]
    public FSharpState(JsonElement stored)
        : this(stored.Deserialize<T>(Options)!, _ => []) { }

    /// <summary>What a checkpoint holds.</summary>
    public JsonElement Stored => JsonSerializer.SerializeToElement(Value, Options);

    internal T Value { get; } = value;

    public IEnumerable<Subpopulation> Subpopulations() => view(Value);
}
