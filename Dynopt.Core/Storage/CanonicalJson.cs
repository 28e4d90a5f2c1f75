using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Dynopt.Parameters;

namespace Dynopt.Storage;

/// <summary>One text for JSON that other programs have indented, sorted, or written with other digits.</summary>
internal static class CanonicalJson
{
    /// <summary>The compact text, with each number as .NET writes it.</summary>
    public static string Compact(JsonNode? node) => Rewrite(node, Respelled, sorted: false)?.ToJsonString() ?? "";

    /// <summary>The same, with each object's members in the ordinal order of their names.</summary>
    public static string Sorted(JsonNode? node) => Rewrite(node, Respelled, sorted: true)?.ToJsonString() ?? "";

    /// <summary>Other programs read -0 as the whole number 0, and keep -0.0.</summary>
    public static JsonNode? WithSignedZeros(JsonNode? node) =>
        Rewrite(node, number => number == "-0" ? "-0.0" : number, sorted: false);

    /// <summary>A copy with its members in the order in which the serializer writes those of the type.</summary>
    public static JsonNode? InDeclaredOrder(JsonNode? node, Type type)
    {
        JsonTypeInfo info = Json.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        if (node is JsonArray items && info.ElementType is { } element)
        {
            return new JsonArray([.. items.Select(item => InDeclaredOrder(item, element))]);
        }

        JsonNode? copy = InOrder(node, [.. info.Properties.Select(property => property.Name)]);
        foreach (JsonPropertyInfo property in info.Properties)
        {
            if (copy is JsonObject members && members[property.Name] is { } member)
            {
                members[property.Name] = InDeclaredOrder(member, property.PropertyType);
            }
        }

        return copy;
    }

    /// <summary>A copy with its members in the order of the names, after any others.</summary>
    public static JsonNode? InOrder(JsonNode? node, ImmutableArray<string> names) =>
        node is JsonObject members
            ? new JsonObject(
                members
                    .OrderBy(member => names.IndexOf(member.Key))
                    .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()))
            )
            : node?.DeepClone();

    // A whole number keeps its digits, since a generator's state has more than a double holds.
    private static string Respelled(string number) =>
        number.AsSpan().ContainsAny(".eE") && Text.ToNumber(number) is double value && double.IsFinite(value)
            ? Text.Of(value)
            : number;

    private static JsonNode? Rewrite(JsonNode? node, Func<string, string> spell, bool sorted) =>
        node switch
        {
            JsonObject members => new JsonObject(
                members
                    .OrderBy(member => sorted ? member.Key : "", StringComparer.Ordinal)
                    .Select(member => KeyValuePair.Create(member.Key, Rewrite(member.Value, spell, sorted)))
            ),
            JsonArray items => new JsonArray([.. items.Select(item => Rewrite(item, spell, sorted))]),
            JsonValue value when value.GetValueKind() == JsonValueKind.Number => JsonNode.Parse(
                spell(value.ToJsonString())
            ),
            _ => node?.DeepClone(),
        };
}
