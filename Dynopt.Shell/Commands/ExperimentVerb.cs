using System.CommandLine;
using Dynopt.Shell.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

/// <summary>A command that carries out experiments: here, in shards, or on a cluster.</summary>
internal abstract class ExperimentVerb(string name, string description, Host host) : Verb(name, description, host)
{
    /// <summary>
    /// Declares the options that say where and how to run, and returns what carries an experiment out by them.
    /// </summary>
    protected Action<ParseResult, Experiment, string, Registry> DeclareExecution()
    {
        Option<string> jobs = JobsOption();
        Option<string> shard = Declare(
            "--shard",
            "I/N",
            "Do only shard I of N, counted from 1. `dynopt report` merges the shards."
        );
        Option<bool> slurm = Switch("--slurm", "Submit the shards to Slurm as a job array, followed by a report job.");
        Option<string> shards = Declare(
            "--shards",
            "N",
            $"With --slurm: how many shards. [default: {Slurm.DefaultShards}]"
        );
        Option<string>[] passed =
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
        return (parsed, wanted, path, registry) =>
        {
            Shard? part = parsed.GetValue(shard) is { } typed ? ParseShard(typed) : null;
            ExternalProgram? program = ProgramOf(parsed);
            program?.CheckIsIn(wanted);
            ResultFolder folder = new(path, registry, Host);
            if (parsed.GetValue(slurm))
            {
                Slurm cluster = part is not null
                    ? throw new DynoptException("--slurm makes the shards itself; leave out --shard.")
                    : new(
                        (int)(Whole(parsed, shards, 1, Experiment.MostRuns) ?? Slurm.DefaultShards),
                        Threads(parsed, jobs, 1),
                        [
                            .. passed
                                .Where(option => parsed.GetValue(option) is not null)
                                .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
                        ],
                        [.. PluginPaths(parsed)]
                    );
                cluster.Submit(folder, folder.Claim(wanted), program, Host);
                return;
            }

            if (passed.Append(shards).FirstOrDefault(option => parsed.GetValue(option) is not null) is { } stray)
            {
                throw new DynoptException($"{stray.Name} has a meaning only with --slurm.");
            }

            int threads = Threads(parsed, jobs, Environment.ProcessorCount);
            ExperimentRunner.Complete(folder, folder.Claim(wanted), part ?? Shard.Whole, threads, program, Host);
            if (part is { Of: > 1 })
            {
                Host.Say($"This shard is done. When all are, run `dynopt report {path}`.");
                return;
            }

            ExperimentRunner.Publish(folder, Host);
        };
    }

    protected virtual ExternalProgram? ProgramOf(ParseResult parsed) => null;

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
