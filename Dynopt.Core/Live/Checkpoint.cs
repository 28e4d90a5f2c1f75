using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Dynopt.Objectives;
using Dynopt.Storage;

namespace Dynopt.Live;

/// <summary>
/// The JSON form of an <see cref="Optimizer"/>. The names in the algorithms' state records are part of it.
/// </summary>
internal static class Checkpoint
{
    private const string Format = "dynopt-checkpoint";
    private const int Version = 2;

    private sealed record Content(
        StoredGoal Goal,
        Recipe Algorithm,
        Changes Changes,
        JsonNode? State,
        Rng Rng,
        Ledger Ledger,
        ImmutableArray<Answer> Answers,
        bool ChangePending,
        ImmutableArray<EarlyAnswer>? Early = null,
        Travel? Travel = null
    );

    public static string Write(Optimizer optimizer)
    {
        Session session = optimizer.Session;
        JsonNode? content = JsonSerializer.SerializeToNode(
            new Content(
                StoredGoal.Of(optimizer.Goal),
                Recipe.Of(session.Algorithm),
                session.Changes,
                JsonSerializer.SerializeToNode(session.State, session.Algorithm.Stepper.StateType, Json.Options),
                session.Rng,
                session.Opening,
                session.Answers,
                session.ChangePending,
                optimizer.Batch.Early,
                optimizer.Travel
            ),
            Json.Options
        );
        return new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["checksum"] = Checksum(CanonicalJson.Sorted(content)),
            ["content"] = CanonicalJson.WithSignedZeros(content),
        }.ToJsonString();
    }

    public static Optimizer Read(string json, Func<string, Algorithm> find)
    {
        try
        {
            JsonObject root = Json.Open(json, Format, Version, "The checkpoint");
            JsonNode stored = root["content"] ?? throw new JsonException("it has no content.");
            string? checksum = (string?)root["checksum"];
            bool matches =
                (int?)root["version"] == 1
                    ? MatchesVersion1(stored, checksum, find)
                    : Checksum(CanonicalJson.Sorted(stored)) == checksum;
            if (!matches || stored.Deserialize<Content>(Json.Options) is not { } content)
            {
                throw new DynoptException("The checkpoint is damaged: its content does not match its checksum.");
            }

            Algorithm algorithm = content.Algorithm.Apply(find(content.Algorithm.Id));
            Goal goal = content.Goal.ToGoal();
            Session session = Session.Resume(
                algorithm,
                goal.Box,
                goal.Actuators,
                content.Changes,
                content.State.Deserialize(algorithm.Stepper.StateType, Json.Options),
                content.Rng,
                content.Ledger,
                content.Answers
            );
            Batch batch = new(content.ChangePending ? session.Announce() : session, content.Early ?? []);
            return new(goal, batch, content.Travel ?? Travel.None);
        }
        catch (Exception problem) when (Json.IsMalformed(problem))
        {
            throw new DynoptException($"The checkpoint is damaged: {problem.Message}");
        }
    }

    /// <summary>Version 1 summed the text with its members in the order of their declarations.</summary>
    private static bool MatchesVersion1(JsonNode content, string? checksum, Func<string, Algorithm> find)
    {
        if (Checksum(content.ToJsonString()) == checksum)
        {
            return true;
        }

        Algorithm algorithm = find((string?)content["algorithm"]?["id"] ?? "");
        JsonNode ordered = CanonicalJson.InDeclaredOrder(content, typeof(Content))!;
        ordered["state"] = CanonicalJson.InDeclaredOrder(content["state"], algorithm.Stepper.StateType);
        ordered["algorithm"]!["settings"] = CanonicalJson.InOrder(
            content["algorithm"]!["settings"],
            [.. algorithm.Settings.Parameters.Select(parameter => parameter.Name)]
        );
        return Checksum(CanonicalJson.Compact(ordered)) == checksum;
    }

    private static string Checksum(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 8));
}
