using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>How a run that was made again stands to what is stored of it.</summary>
internal sealed record Mismatch(RunRecord Made, Likeness Likeness, bool InDigest, string Detail);

/// <summary>What a folder says of its runs: runs.csv, which gets published, and the records, which reports are made from.</summary>
internal sealed class StoredRuns
{
    private const string Digest = "digest";

    private readonly Experiment _experiment;
    private readonly RunsCsv _csv;
    private readonly bool _hasCsv;
    private readonly ILookup<string, string[]> _rows;
    private readonly ILookup<RunId, RunRecord> _records;

    public StoredRuns(ResultFolder folder, Experiment experiment)
    {
        string path = folder.File(RunsCsv.FileName);
        (_experiment, _csv, _hasCsv) = (experiment, new(experiment), File.Exists(path));
        _rows = (_hasCsv ? _csv.Read(path) : []).ToLookup(row => row[0]);
        _records = folder.Records(experiment).ToLookup(record => record.Id, record => record with { Curves = null });
        Runs = [.. experiment.Runs.Where(id => _rows.Contains(id.ToString()) || _records.Contains(id))];
    }

    /// <summary>The experiment's runs that have a row or a record.</summary>
    public ImmutableArray<RunId> Runs { get; }

    /// <summary>What is wrong with the set of rows, as far as it concerns one run or, with null, any.</summary>
    public IEnumerable<string> RowFaults(RunId? only)
    {
        // Without records nothing tells an unfinished run from a deleted row.
        IEnumerable<RunId> finished = _records.Count > 0 ? Runs : _experiment.Runs;
        (string Fault, IEnumerable<string> Ids)[] faults =
        [
            ("lacks the row of", _hasCsv ? Spelled(finished).Where(id => !_rows.Contains(id)) : []),
            ("has more than one row of", _rows.Where(same => same.Count() > 1).Select(same => same.Key)),
            ("has rows that the manifest does not describe:", _rows.Select(same => same.Key).Except(Spelled(Runs))),
        ];
        return faults
            .Select(each => (each.Fault, Ids: each.Ids.Where(id => only is null || id == only.ToString()).ToArray()))
            .Where(each => each.Ids.Length > 0)
            .Select(each => $"{RunsCsv.FileName} {each.Fault} {Readable.List(each.Ids.Select(Text.Quote))}.");
    }

    /// <summary>The worst of its differences, or null where every column of every copy agrees.</summary>
    public Mismatch? Check(RunRecord made)
    {
        string[] expected = _csv.Row(made);
        return _rows[made.Id.ToString()]
            .SelectMany(row => Compare(made, RunsCsv.FileName, row, expected))
            .Concat(_records[made.Id].SelectMany(record => Compare(made, "its record", _csv.Row(record), expected)))
            .MaxBy(mismatch => (mismatch.Likeness, mismatch.InDigest));
    }

    private static IEnumerable<string> Spelled(IEnumerable<RunId> runs) => runs.Select(id => id.ToString());

    private IEnumerable<Mismatch> Compare(RunRecord made, string source, string[] stored, string[] expected)
    {
        foreach ((int n, string column) in _csv.Header.Index())
        {
            if (SpreadsheetFile.Compare(stored[n], expected[n]) is not Likeness.Same and Likeness likeness)
            {
                string advice = stored[n].Contains('\uFFFD', StringComparison.Ordinal)
                    ? " Save the file as UTF-8."
                    : "";
                string detail =
                    $"{column} is {Text.Quote(expected[n])}, but {source} has {Text.Quote(stored[n])}.{advice}";
                yield return new(made, likeness, column == Digest, detail);
            }
        }
    }
}
