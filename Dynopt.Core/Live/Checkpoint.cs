using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Dynopt.Objectives;
using Dynopt.Parameters;
using Dynopt.Storage;
using LanguageExt;

namespace Dynopt.Live;

/// <summary>
/// The JSON form of an <see cref="Optimizer"/>. The names in the algorithms' state records are part of it.
/// </summary>
internal static class Checkpoint
{
    private const string Format = "dynopt-checkpoint";
    private const int Version = 3;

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
        Counters? Travel = null,
        PlantPosition? Position = null,
        ImmutableArray<Rejection>? Rejections = null,
        StoredFrame? Frame = null,
        ImmutableArray<StoredRow>? Prior = null
    );

    private sealed record StoredFrame(ImmutableArray<StoredGoal.Axis> Bounds, ImmutableArray<double> Origin);

    private sealed record StoredRow(
        ImmutableArray<double> Point,
        double Value,
        ImmutableArray<KeyValuePair<string, double>> Numbers
    );

    public static Either<string, JsonObject> Write(Optimizer optimizer) =>
        Trimming.BreaksCheckpoints
            ? Either<string, JsonObject>.Left(Trimming.Refusal)
            : Either<string, JsonObject>.Right(Document(optimizer));

    private static JsonObject Document(Optimizer optimizer)
    {
        (Session session, Frame frame) = (optimizer.Session, optimizer.Goal.Frame);

        // Only the first step reads the prior data. Before the first evaluation, an amendment makes that step again.
        ImmutableArray<PriorRow> prior =
            session.State is null || optimizer.Evaluations == 0 ? optimizer.Goal.Prior : [];
        JsonNode? content = JsonSerializer.SerializeToNode(
            new Content(
                StoredGoal.Of(optimizer.Goal),
                Recipe.Of(session.Boundary.Algorithm),
                session.Boundary.Changes,
                JsonSerializer.SerializeToNode(
                    session.State,
                    session.Boundary.Algorithm.Stepper.StateType,
                    Json.Options
                ),
                session.Boundary.Rng,
                session.Boundary.Ledger,
                session.Answers,
                session.ChangePending,
                optimizer.Batch.Early,
                optimizer.Counters,
                optimizer.Position,
                session.Boundary.Rejections,
                new([.. frame.Bounds.Select(StoredGoal.Axis.Of)], frame.Origin),
                [.. prior.Select(row => new StoredRow(row.Point, row.Reading.Value, row.Reading.Numbers))]
            ),
            Json.Options
        );
        return new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["checksum"] = Checksum(CanonicalJson.Sorted(content)),
            ["content"] = CanonicalJson.WithSignedZeros(content),
        };
    }

    public static Either<string, Optimizer> Read(string json) =>
        Read(json, id => Names.Find(Catalog.Algorithms, algorithm => algorithm.Id, id, "algorithm"));

    public static Either<string, Optimizer> Read(string json, Func<string, Either<string, Algorithm>> find)
    {
        if (Trimming.BreaksCheckpoints)
        {
            return Trimming.Refusal;
        }

        try
        {
            return from root in Json.Opened(json, Format, Version, "The checkpoint")
                   from stored in Verified(root, find)
                   let content = stored.Deserialize<Content>(Json.Options)!
                   from algorithm in find(content.Algorithm.Id)
                   from goal in GoalOf(content).ToEither().MapLeft(mistakes => Mistakes.Describe(mistakes))
                   select Resume(content, content.Algorithm.Apply(algorithm), goal, PositionIn(content, stored));
        }
        catch (DynoptException refusal)
        {
            // The stored revision or settings are not this release's, or a user's own algorithm has refused.
            return refusal.Message;
        }
        catch (Exception problem) when (Json.IsMalformed(problem))
        {
            return $"The checkpoint is damaged: {problem.Message}";
        }
    }

    private static Either<string, JsonNode> Verified(JsonObject root, Func<string, Either<string, Algorithm>> find)
    {
        string? checksum = (string?)root["checksum"];
        return root["content"] is not { } content
                ? Either<string, JsonNode>.Left("The checkpoint is damaged: it has no content.")
            : (int?)root["version"] == 1
                ? MatchesVersion1(content, checksum, find).Bind(matches => If(matches, content))
            : If(Checksum(CanonicalJson.Sorted(content)) == checksum, content);

        static Either<string, JsonNode> If(bool matches, JsonNode content) =>
            matches
                ? Either<string, JsonNode>.Right(content)
                : Either<string, JsonNode>.Left("The checkpoint is damaged: its content does not match its checksum.");
    }

    private static Validation<string, Goal> GoalOf(Content content) =>
        content.Frame is not { } frame
            ? content.Goal.Validated()
            : (content.Goal.Validated(), frame.Bounds.Select(axis => axis.Validated()).All()).Apply(
                (goal, bounds) =>
                    goal.With(
                        new(bounds, frame.Origin),
                        [.. (content.Prior ?? []).Select(row => new PriorRow(row.Point, new(row.Value, row.Numbers)))]
                    )
            );

    // Version 2 kept only the last point, and not whether its answer was good. Version 1 kept neither.
    private static PlantPosition PositionIn(Content content, JsonNode stored) =>
        content.Position
        ?? PlantPosition.At(stored["travel"]?["position"]?.Deserialize<ImmutableArray<double>>(Json.Options) ?? []);

    private static Optimizer Resume(Content content, Algorithm algorithm, Goal goal, PlantPosition position)
    {
        Boundary boundary = new(algorithm, goal.Box, goal.Mapping, content.Changes, content.Rng)
        {
            State = content.State.Deserialize(algorithm.Stepper.StateType, Json.Options),
            Ledger = content.Ledger,
            Rejections = content.Rejections ?? [],
        };
        Batch batch = new(Session.Resume(boundary, content.Answers, content.ChangePending), content.Early ?? []);
        return new(goal, batch, position, content.Travel ?? Counters.None);
    }

    /// <summary>Version 1 summed the text with its members in the order of their declarations.</summary>
    private static Either<string, bool> MatchesVersion1(
        JsonNode content,
        string? checksum,
        Func<string, Either<string, Algorithm>> find
    ) =>
        Checksum(content.ToJsonString()) == checksum
            ? true
            : find((string?)content["algorithm"]?["id"] ?? "")
                .Map(algorithm => Checksum(InVersion1Order(content, algorithm)) == checksum);

    private static string InVersion1Order(JsonNode content, Algorithm algorithm)
    {
        JsonNode ordered = CanonicalJson.InDeclaredOrder(content, typeof(Content))!;
        ordered["state"] = CanonicalJson.InDeclaredOrder(content["state"], algorithm.Stepper.StateType);
        ordered["algorithm"]!["settings"] = CanonicalJson.InOrder(
            content["algorithm"]!["settings"],
            [.. algorithm.Settings.Parameters.Select(parameter => parameter.Name)]
        );
        return CanonicalJson.Compact(ordered);
    }

    private static string Checksum(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 8));
}
