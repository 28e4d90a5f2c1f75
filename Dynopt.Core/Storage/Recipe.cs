using Dynopt.Parameters;

namespace Dynopt.Storage;

/// <summary>
/// An algorithm or a benchmark as files store it: with every setting, so that later defaults cannot change it.
/// </summary>
internal sealed record Recipe(string Id, int Revision, IReadOnlyDictionary<string, string> Settings)
{
    public static Recipe Of<T>(T item)
        where T : IConfigurable<T> => new(item.Id, item.Revision, item.Settings.All.ToDictionary());

    /// <summary>A parameter that is newer than the file keeps the stored revision's default, which is the old behaviour.</summary>
    public T Apply<T>(T item)
        where T : IConfigurable<T>
    {
        T revised = item.Revised(Revision);
        return revised.With(
            Settings
                .Where(setting => revised.Settings[setting.Key] != setting.Value)
                .Select(setting => (setting.Key, setting.Value))
        );
    }
}
