using System.IO.Hashing;
using System.Text;
using Dynopt.Shell.Reports;

namespace Dynopt.Shell.Experiments;

/// <summary>The folder of an experiment for which no <c>--out</c> is given.</summary>
internal static class DefaultFolder
{
    private const string Parent = "results";

    /// <summary>
    /// Its name ends in a hash of the experiment. A folder that older revisions began has another hash, so
    /// <paramref name="holds"/> is asked about the other folders of that name.
    /// </summary>
    public static string Of(Experiment experiment, string? file, Func<string, bool> holds)
    {
        string identity = string.Join(
            '\n',
            [
                .. experiment.Algorithms.Select(a => Experiment.Key(a.Item)),
                .. experiment.Problems.Select(p => Experiment.Key(p.Item)),
                Text.Of(experiment.Seed),
            ]
        );
        string name = Escape.FileName(Path.GetFileNameWithoutExtension(file) ?? experiment.Title);
        string own = Path.Combine(Parent, $"{name}-{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(identity)):x8}");
        string[] namesakes =
            Directory.Exists(Parent) && !Directory.Exists(own)
                ? Directory.GetDirectories(Parent, $"{name}-????????")
                : [];
        return namesakes
            .Where(folder => folder[^8..].All(char.IsAsciiHexDigitLower))
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(holds)
            ?? own;
    }
}
