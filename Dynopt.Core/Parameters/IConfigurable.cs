using LanguageExt;

namespace Dynopt.Parameters;

/// <summary>
/// What algorithms and benchmarks have in common, so that grids, files and listings treat them alike.
/// </summary>
internal interface IConfigurable<T>
{
    string Id { get; }

    int Revision { get; }

    string Summary { get; }

    Settings Settings { get; }

    Either<string, T> TryWith(string name, string value);

    /// <summary>This or a released revision, at that revision's defaults; null where there is none.</summary>
    T? AtRevision(int revision);
}

internal static class Configurable
{
    /// <summary>The item as the revision that made something stored.</summary>
    public static T Revised<T>(this T item, int revision)
        where T : IConfigurable<T> =>
        item.AtRevision(revision)
        ?? throw new DynoptException(
            $"This was made with revision {Text.Of(revision)} of {item.Id}, but this Dynopt has revision {Text.Of(item.Revision)}, "
                + "which gives other results. Use the Dynopt version that made it."
        );

    /// <summary>Equal for two items exactly when they have the same id and settings.</summary>
    public static string Key<T>(this T item)
        where T : IConfigurable<T> =>
        string.Join(' ', [item.Id, .. item.Settings.Changed.Select(setting => $"{setting.Name}={setting.Value}")]);

    public static T With<T>(this T item, IEnumerable<(string Name, string Value)> settings)
        where T : IConfigurable<T> =>
        settings.Aggregate(item, (current, setting) => current.TryWith(setting.Name, setting.Value).OrThrow());
}
