using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;
using LanguageExt;
using Flag = System.CommandLine.Option<string>;

namespace Dynopt.Shell.Commands;

/// <summary>A command that carries out experiments: here, in shards, or on a cluster. It checks all its input first.</summary>
internal abstract class ExperimentVerb(string name, string description, Host host) : Verb(name, description, host)
{
    /// <summary>The work that the command line asks for, or all its mistakes. Nothing is written until that is called.</summary>
    public abstract Validation<string, Action> Plan(ParseResult parsed);

    protected static Partial<int?> Count(ParseResult parsed, Flag flag) =>
        Mistakes.Catch(() => (int?)Whole(parsed, flag, 1, Experiment.MostRuns), null);

    protected sealed override int Execute(ParseResult parsed)
    {
        Plan(parsed).OrThrow()();
        return ExitCode.Success;
    }

    /// <summary>Declares the options that say where and how to run, and returns their reader.</summary>
    protected Func<ParseResult, Partial<Execution>> DeclareExecution()
    {
        Flag jobs = JobsOption();
        Flag shard = Declare(
            "--shard",
            "I/N",
            "Do only part I of N, counted from 1. `dynopt report` merges the parts."
        );
        System.CommandLine.Option<bool> slurm = Switch(
            "--slurm",
            "Submit the shards to Slurm as a job array, followed by a report job."
        );
        Flag shards = Declare("--shards", "N", $"With --slurm: how many shards. [default: {Slurm.DefaultShards}]");
        Flag[] passed =
        [
            Declare("--partition", "NAME", "With --slurm: the partition."),
            Declare("--time", "LIMIT", "With --slurm: the time limit of each shard, as sbatch takes it."),
            Declare(
                "--mem",
                "SIZE",
                "With --slurm: the memory of each job, such as 2G. A run at the size limits needs 800M."
            ),
            Declare("--account", "NAME", "With --slurm: the account."),
        ];
        return parsed =>
        {
            bool onCluster = parsed.GetValue(slurm);
            bool IsGiven(Flag flag) => parsed.GetValue(flag) is not null;
            IEnumerable<string> misplaced = onCluster
                ? IsGiven(shard)
                    ? ["--slurm makes the shards itself; leave out --shard."]
                    : []
                : passed.Append(shards).Where(IsGiven).Select(flag => $"{flag.Name} has a meaning only with --slurm.");
            ImmutableArray<string> sbatch =
            [
                .. passed.Where(IsGiven).Select(flag => $"{flag.Name}={parsed.GetValue(flag)}"),
            ];
            return from threads in Mistakes.Catch(
                    () => Threads(parsed, jobs, onCluster ? 1 : Environment.ProcessorCount),
                    1
                )
                   from part in Mistakes.Catch(() => ParseShard(parsed.GetValue(shard) ?? "1/1"), Shard.Whole)
                   from count in Count(parsed, shards)
                   from execution in new Partial<Execution>(
                       onCluster
                           ? new Execution.OnCluster(
                               count ?? Slurm.DefaultShards,
                               threads,
                               sbatch,
                               [.. PluginPaths(parsed)]
                           )
                           : new Execution.Here(part, threads),
                       [.. misplaced]
                   )
                   select execution;
        };
    }

    private static Shard ParseShard(string typed)
    {
        if (typed.Split('/') is not [string number, string of])
        {
            throw new DynoptException($"--shard takes I/N, such as 2/8, not {Text.Quote(typed)}.");
        }

        int shards = (int)Numbers.Whole("N in --shard I/N", of, 1, Experiment.MostRuns);
        return new((int)Numbers.Whole("I in --shard I/N", number, 1, shards), shards);
    }
}
