using System.Globalization;
using Dynopt.Experiments;
using Dynopt.Parameters;

namespace Dynopt.Properties.Shell;

public class ResultFolderTests : Workspace
{
    [Theory]
    [InlineData("--algorithm hmso,mpso --seed 1", 2)]
    [InlineData("--algorithm hmso,fmso", 2)]
    [InlineData("--algorithm hmso,mpso --set mpso.child_size=4", 2)]
    [InlineData("--algorithm hmso,mpso --shift 2", 2)]
    [InlineData("--algorithm hmso,mpso,fmso", 2)]
    [InlineData("--algorithm hmso,mpso --seed 1", 1)]
    [InlineData("--algorithm hmso,fmso", 1)]
    public void Records_of_another_experiment_are_refused_by_file_name(string other, int version)
    {
        foreach (var (folder, arguments) in new[] { ("a", "--algorithm hmso,mpso"), ("b", other) })
        {
            string[] command =
            [
                "run",
                .. arguments.Split(' '),
                .. Brief,
                "--runs",
                "2",
                "--out",
                At(folder),
                "--shard",
            ];
            Succeed([.. command, "9/9"]);
            Directory.Delete(At($"{folder}/records"), recursive: true);
            Edit($"{folder}/manifest.json", "\"version\": 2", $"\"version\": {version}");
            Succeed([.. command, folder == "a" ? "1/2" : "2/2"]);
        }

        File.Copy(At("b/records/2-of-2.log"), At("a/records/2-of-2.log"));
        AssertFails(2, "2-of-2.log holds records of another experiment", Dynopt("report", At("a")));
        AssertFails(2, "2-of-2.log holds records of another experiment", Dynopt("run", At("a")));
        Assert.False(File.Exists(At("a/runs.csv")));
    }

    [Theory]
    [InlineData("--algorithm pso,hmso,mpso --peaks 5,10", "8 of 12")]
    [InlineData("--algorithm hmso,mpso --peaks 1,5,10", "8 of 12")]
    [InlineData("--algorithm hmso,mpso --peaks 5,10 --problem gmpb,mpb", "8 of 16")]
    [InlineData("--algorithm hmso,mpso --peaks 5,10 --set hmso.child_size=3,10", "8 of 12")]
    [InlineData("--algorithm mpso,hmso --peaks 10,5", "8 of 8")]
    public void A_folder_that_grows_runs_only_the_new_cells_and_equals_a_fresh_one(string grown, string kept)
    {
        Outcome Into(string folder, string arguments) =>
            Succeed(["run", .. arguments.Split(' '), .. Brief, "--runs", "2", "--out", At(folder)]);
        Into("a", "--algorithm hmso,mpso --peaks 5,10");
        Into("a", $"{grown} --shard 99/99");
        Assert.Contains("8 of 8 runs replay", Succeed("replay", At("a")).Out);
        Assert.Contains($"{kept} runs are already", Into("a", grown).Error);
        Into("b", grown);
        Assert.Equal(Snapshot(At("b")), Snapshot(At("a")));
        AssertFails(
            2,
            "it has 'mpso', which this one lacks",
            Dynopt(["run", .. grown.Replace("mpso", "rpso").Split(' '), .. Brief, "--out", At("a")])
        );
    }

    [Fact]
    public void A_folder_of_version_1_gets_its_new_cells_last()
    {
        string folder = CopyOfFixture("results-v1");
        var stored = Rows("results-v1/runs.csv");
        var outcome = Succeed(
            "run",
            Repository.Fixture("experiment-v1.toml"),
            "--algorithm",
            "pso,vigil,small",
            "--out",
            folder
        );
        Assert.Contains("12 of 16 runs are already", outcome.Error);
        Assert.Equal(stored, Rows("results-v1/runs.csv")[..12]);
        Assert.Contains("16 of 16", Succeed("replay", folder).Out);
    }

    [Fact]
    public void Relabelling_keeps_the_records()
    {
        string[] command = ["run", At("e.toml"), .. Brief, "--runs", "2", "--out", At("a")];
        Write("e.toml", "algorithm = { id = 'hmso', label = 'old' }");
        Succeed(command);
        Edit("e.toml", "old", "new");
        Assert.Contains("2 of 2 runs are already", Succeed(command).Error);
        Assert.Equal("new", Rows("a/runs.csv")[0]["algorithm"]);
    }

    [Fact]
    public void The_chosen_measure_leads_the_report()
    {
        Write("e.toml", "measure = 'online'\nruns = 2\nalgorithms = ['pso', { id = 'hmso', runs = 3 }]");
        Assert.Contains("lowest online error", Succeed(["run", At("e.toml"), .. Brief, "--out", At("a")]).Out);
        var direct = Run.Execute(
            Catalog.Algorithm("hmso"),
            Catalog.Benchmark("mpb").With("change_every", 200).With("environments", 4),
            0,
            3
        );
        Assert.Equal(
            direct.OnlineError,
            double.Parse(Rows("a/runs.csv")[4]["online_error"], CultureInfo.InvariantCulture)
        );
        Assert.Contains("2 runs of pso; 3 runs of hmso", Read("a/report.md"));
        Assert.Contains("Tests of the online error", Read("a/report.md"));
        Assert.Contains("lowest offline error", Succeed("run", At("a"), "--measure", "offline-error").Out);
        AssertFails(2, "Did you mean 'online_error'?", Dynopt("run", At("a"), "--measure", "onlin_error"));
    }

    [Fact]
    public void Keys_tell_revisions_apart() =>
        Assert.NotEqual(
            Experiment.Key(Catalog.Algorithm("hmso"), Catalog.Benchmark("mpb")),
            Experiment.Key(Catalog.Algorithm("hmso").Revised(1), Catalog.Benchmark("mpb"))
        );
}
