using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Dynopt.Benchmarks;
using Dynopt.Storage;

namespace Dynopt.Shell.Storage;

/// <summary>An experiment's finished runs as lines, in the format of its folder's version.</summary>
internal sealed class RecordLine
{
    private const int FingerprintLength = 16;
    private const string NoScore = "-";

    private readonly Experiment _experiment;
    private readonly string[] _fingerprints;
    private readonly ILookup<string, int> _cells;
    private readonly long[] _budgets;

    public RecordLine(Experiment experiment)
    {
        _experiment = experiment;
        string[] algorithms = [.. experiment.Algorithms.Select(algorithm => Describe(algorithm.Recipe))];
        string[] problems = [.. experiment.Problems.Select(problem => Describe(problem.Recipe))];
        _fingerprints =
        [
            .. experiment.Cells.Select(cell =>
                Fingerprint($"{algorithms[cell.Algorithm]}\n{problems[cell.Problem]}\n{Text.Of(experiment.Seed)}")
            ),
        ];
        _cells = _fingerprints.Index().ToLookup(cell => cell.Item, cell => cell.Index);
        _budgets = [.. experiment.Problems.Select(problem => problem.Item.Schedule.Budget)];
    }

    private bool IsVersion1 => _experiment.Version == 1;

    public string Format(RunRecord run)
    {
        List<string> fields =
        [
            Text.Of(run.Id.Cell + 1),
            Text.Of(run.Id.Run),
            Text.Of(run.Evaluations),
            Text.Of(run.OfflineError),
            Text.Of(run.BestErrorBeforeChange),
            Text.Of(run.RelativePerformance),
            run.Digest,
        ];
        if (!IsVersion1)
        {
            fields.Insert(0, _fingerprints[run.Id.Cell]);
            fields.AddRange(Text.Of(Measure.Online.Of(run)), run.Score is double score ? Text.Of(score) : NoScore);
        }

        if (run.Curves is { } curves)
        {
            fields.AddRange(Pack(curves.Error), Pack(curves.Recovery), Pack(curves.Relative));
        }

        return string.Join(' ', fields);
    }

    /// <summary>
    /// Reads a line whose checksum holds, as a record of each cell that has its fingerprint. The cell's number may
    /// have changed since, if the experiment has grown. A line of another experiment gives none.
    /// </summary>
    public RunRecord[] Parse(string line)
    {
        string[] all = line.Split(' ');
        bool hasFingerprint = all[0].Length == FingerprintLength;
        string[] fields = hasFingerprint ? all[1..] : all;
        int curvesAt = hasFingerprint ? 9 : 7;
        if (
            hasFingerprint == IsVersion1
            || fields.Length - curvesAt is not (0 or 3)
            || !int.TryParse(fields[0], CultureInfo.InvariantCulture, out int number)
        )
        {
            return [];
        }

        double Number(int i) => double.Parse(fields[i], CultureInfo.InvariantCulture);
        Curves? curves = fields[curvesAt..] is [string error, string recovery, string relative]
            ? new(Unpack(error), Unpack(recovery), Unpack(relative))
            : null;
        RunRecord run = new(
            new(number - 1, (int)Number(1)),
            (long)Number(2),
            Number(3),
            Number(4),
            Number(5),
            fields[6],
            curves
        );
        run = IsVersion1 ? run : run with { OnlineError = Number(7), Score = Text.ToNumber(fields[8]) };
        return
        [
            .. (hasFingerprint ? _cells[all[0]] : [run.Id.Cell])
                .Where(c => (uint)c < _fingerprints.Length && _budgets[_experiment.Cells[c].Problem] == run.Evaluations)
                .Select(c => run with { Id = run.Id with { Cell = c } }),
        ];
    }

    private static string Describe(Recipe recipe) =>
        string.Join(
            ' ',
            [
                recipe.Id,
                Text.Of(recipe.Revision),
                .. recipe.Settings.OrderBy(s => s.Key, StringComparer.Ordinal).Select(s => $"{s.Key}={s.Value}"),
            ]
        );

    private static string Fingerprint(string cell) =>
        XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(cell)).ToString("x16", CultureInfo.InvariantCulture);

    private static string Pack(ImmutableArray<float> values)
    {
        byte[] bytes = new byte[values.Length * sizeof(float)];
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(i * sizeof(float)), values[i]);
        }

        return Convert.ToBase64String(bytes);
    }

    private static ImmutableArray<float> Unpack(string text)
    {
        byte[] bytes = Convert.FromBase64String(text);
        return
        [
            .. Enumerable
                .Range(0, bytes.Length / sizeof(float))
                .Select(i => BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(i * sizeof(float)))),
        ];
    }
}
