using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt.Storage;

/// <summary>The conventions of every stored JSON format.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            // Named here, because a one-file program turns the default off.
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            IncludeFields = true,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters =
            {
                new JsonStringEnumConverter<Direction>(JsonNamingPolicy.SnakeCaseLower),
                new JsonStringEnumConverter<Changes>(JsonNamingPolicy.SnakeCaseLower),
            },
        };

    /// <summary>Parses a document, and checks that it has the format in a version that this release reads.</summary>
    public static Either<string, JsonObject> Opened(string json, string format, int newest, string subject)
    {
        if (
            JsonNode.Parse(json.TrimStart('\uFEFF')) is not JsonObject root
            || (string?)root["format"] != format
            || (int?)root["version"] is not (>= 1 and int version)
        )
        {
            return $"{subject} is not in the format {format}.";
        }

        return version <= newest
            ? root
            : $"{subject} has format version {Text.Of(version)}, from a newer Dynopt; this one reads up to {Text.Of(newest)}. Upgrade Dynopt.";
    }

    public static JsonObject Open(string json, string format, int newest, string subject) =>
        Opened(json, format, newest, subject).OrThrow();

    /// <summary>What System.Text.Json throws at text of the wrong shape.</summary>
    public static bool IsMalformed(Exception problem) =>
        problem is JsonException or InvalidOperationException or FormatException or ArgumentException;
}
