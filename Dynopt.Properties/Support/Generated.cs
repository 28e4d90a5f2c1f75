using System.Text.RegularExpressions;
using Dynopt.Numerics;
using Dynopt.Shell.Reports;

namespace Dynopt.Properties.Support;

/// <summary>The files that are made from the code, and that tests then hold the code to.</summary>
internal static partial class Generated
{
    public static IEnumerable<string> Manuals =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories);

    /// <summary>The manual with a current table after each marker.</summary>
    public static string WithParameterTables(string manual) =>
        Marker()
            .Replace(manual, match =>
            {
                var settings = SettingsOf(match.Groups[1].Value);
                var inherited = match.Groups[2].Success ? SettingsOf(match.Groups[2].Value).Parameters : [];
                Table table = new(
                    ["Parameter", "Default", "Range", "Meaning"],
                    [
                        .. settings
                            .Parameters.Where(p =>
                                !inherited.Any(other => other.Name == p.Name && other.Default == p.Default)
                            )
                            .Select(p =>
                                (ImmutableArray<TableCell>)
                                    [
                                        p.Name,
                                        p.Default,
                                        Regex.Replace(p.Range, "a (whole )?number (from|of) ", m =>
                                            m.Groups[1].Success ? "whole, " : ""
                                        ),
                                        p.Description,
                                    ]
                            ),
                    ],
                    4
                );
                return $"{match.Value.Split('\n')[0]}\n{table.ToMarkdown()}\n";
            });

    /// <summary>Goes on with a changing objective, with a failure now and then, and hashes what was asked.</summary>
    public static (Optimizer Optimizer, string Digest) Continue(Optimizer optimizer, int evaluations)
    {
        Digest digest = default;
        for (int n = 0; n < evaluations; n++)
        {
            double[] x = optimizer.Ask();
            double value =
                optimizer.Evaluations % 97 == 50
                    ? double.NaN
                    : Math.Abs(x[0] - 0.1 * (optimizer.Evaluations / 300)) + Math.Abs(x[1] - 5);
            (optimizer, digest) = (optimizer.Tell(value), digest.Add(x, 0));
        }

        return (optimizer, digest.ToString());
    }

    public static void Update()
    {
        GoldenDigests.Write();
        ClaimsTable.Write();
        foreach (string manual in Manuals)
        {
            File.WriteAllText(manual, WithParameterTables(File.ReadAllText(manual)));
        }
    }

    /// <summary>For a release. A checkpoint that exists stands for what users have stored, and is never written again.</summary>
    public static void AddCheckpoints()
    {
        Directory.CreateDirectory(Repository.Fixture("checkpoints-v2"));
        foreach (var algorithm in Catalog.Algorithms.Where(algorithm => !File.Exists(CheckpointOf(algorithm))))
        {
            Bound first = Bound.Linear(-1, 1).Named("first");
            Bound[] bounds =
            [
                OverAllAlgorithms.HoldsOnePoint(algorithm.Id) ? first.WithMaxStep(0.05) : first,
                Bound.Log(0.1, 100),
                Bound.Linear(2, 2),
                Bound.Whole(0, 9),
            ];
            var saved = Continue(
                Optimizer.CreateAt(Direction.Minimize, bounds, [0.3, 4, 2, 7], algorithm),
                1003
            ).Optimizer;
            File.WriteAllText(CheckpointOf(algorithm), saved.Save());
            File.WriteAllText(Path.ChangeExtension(CheckpointOf(algorithm), "next"), Continue(saved, 700).Digest);
        }
    }

    public static string CheckpointOf(Algorithm algorithm) =>
        Repository.Fixture($"checkpoints-v2/{algorithm.Id}-r{algorithm.Revision}.json");

    private static Settings SettingsOf(string id) =>
        Catalog.Algorithms.FirstOrDefault(a => a.Id == id)?.Settings ?? Catalog.Benchmark(id).Settings;

    [GeneratedRegex(@"<!-- parameters: (\S+)(?: beyond (\S+))? -->\n(?:\|.*\n)*")]
    private static partial Regex Marker();
}
