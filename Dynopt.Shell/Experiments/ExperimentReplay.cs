using System.Collections.Concurrent;
using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>Makes a folder's runs again, or only one, and says how they stand to what is stored.</summary>
internal sealed class ExperimentReplay
{
    private readonly Experiment _experiment;
    private readonly StoredRuns _stored;
    private readonly RunId? _only;
    private readonly ExternalProgram? _program;
    private readonly Host _host;
    private readonly RunId[] _skipped;

    public ExperimentReplay(Experiment experiment, StoredRuns stored, RunId? only, ExternalProgram? program, Host host)
    {
        (_experiment, _stored, _only, _program, _host) = (experiment, stored, only, program, host);
        ImmutableArray<RunId> chosen = only is RunId one ? [one] : stored.Runs;
        _skipped = program is null ? [.. chosen.Where(experiment.IsExternal)] : [];
        Runs = [.. chosen.Except(_skipped)];
        if (Runs.IsEmpty)
        {
            ExperimentRunner.CheckProgram(experiment, _skipped, program);
        }
    }

    /// <summary>Those that can be made: without its command, not those of a program.</summary>
    public ImmutableArray<RunId> Runs { get; }

    /// <summary>Prints what it finds, and returns whether all is well.</summary>
    public bool Check(int jobs, string folder)
    {
        ConcurrentBag<Mismatch?> outcomes = [];
        RunPool.Run(_experiment, Runs, jobs, record => outcomes.Add(_stored.Check(record)), _host, _program);
        Mismatch[] mismatches = [.. outcomes.OfType<Mismatch>().OrderBy(run => (run.Made.Id.Cell, run.Made.Id.Run))];
        string[] faults = [.. Describe(mismatches), .. _stored.RowFaults(_only)];
        RunRecord[] diverged =
        [
            .. mismatches.Where(run => run is { InDigest: true, Likeness: Likeness.Different }).Select(run => run.Made),
        ];

        Array.ForEach(faults, _host.Out.WriteLine);
        if (faults.Length > 0 && diverged.Length == 0)
        {
            _host.Out.WriteLine($"No digest differs. `dynopt run {folder}` writes {RunsCsv.FileName} again.");
        }

        if (_program is not null && diverged.FirstOrDefault(run => _experiment.IsExternal(run.Id)) is { } made)
        {
            _host.Out.WriteLine(Diagnose(_program, made));
        }

        _host.Out.WriteLine(
            $"{Text.Of(Runs.Length - mismatches.Length)} of {Text.Of(Runs.Length)} runs replay bit for bit."
        );
        if (_skipped.Length > 0 && _experiment.External is { } name)
        {
            _host.Out.WriteLine(
                $"Skipped {Readable.Count(_skipped.Length, "run")} of the program {name}: {Readable.List(_skipped.Select(id => id.ToString()), 30)}. "
                    + $"To check them, add: {ExternalAlgorithm.Usage(name)}"
            );
        }

        if (_only is null && _experiment.RunCount - _stored.Runs.Length is > 0 and long missing)
        {
            _host.Out.WriteLine($"The folder lacks {Readable.Count(missing, "more run")} of its experiment.");
        }

        return faults.Length == 0;
    }

    private IEnumerable<string> Describe(Mismatch[] mismatches)
    {
        foreach (Mismatch run in mismatches.Where(run => run.Likeness == Likeness.Different))
        {
            yield return $"{run.Made.Id} DIFFERS ({_experiment.Describe(run.Made.Id)}): {run.Detail}";
        }

        if (mismatches.Where(run => run.Likeness == Likeness.Rounded).ToArray() is [Mismatch first, ..] rounded)
        {
            yield return $"The numbers of {Readable.Count(rounded.Length, "run")} are rounded, as a spreadsheet does when it saves. In {first.Made.Id}, {first.Detail}";
        }
    }

    /// <summary>Making the run once more tells a program that is not deterministic from one that has changed.</summary>
    private string Diagnose(ExternalProgram program, RunRecord made) =>
        program.Make(_experiment, made.Id, _ => true, _host.Interruption)?.Digest == made.Digest
            ? $"{program.Name} gave the same points twice for {made.Id}, but not the stored ones: the program, its libraries or the machine have changed."
            : $"{program.Name} is not deterministic: it gave other points for {made.Id} a second time. It must draw all its random numbers from the seed in its first line.";
}
