using Dynopt.Experiments;
using Dynopt.Shell.Input;

namespace Dynopt.Properties.Shell;

/// <summary>What users have stored must open in every later release. These fixtures are never regenerated.</summary>
public class StoredFormatTests : Workspace
{
    [Fact]
    public void A_result_folder_replays_reports_and_grows()
    {
        string folder = CopyOfFixture("results-v1");
        string stored = Read("results-v1/runs.csv");
        Assert.Contains("12 of 12", Succeed("replay", folder).Out);
        Succeed("report", folder);
        Assert.Equal(stored, Read("results-v1/runs.csv"));
        Assert.Contains(
            "12 of 18 runs are already",
            Succeed("run", Repository.Fixture("experiment-v1.toml"), "--runs", "3", "--out", folder).Error
        );
    }

    [Fact]
    public void A_folder_of_version_1_keeps_its_revisions_and_its_format()
    {
        string folder = CopyOfFixture("results-v1");
        string manifest = Read("results-v1/manifest.json");
        Succeed("run", Repository.Fixture("experiment-v1.toml"), "--out", folder);
        Assert.Equal(manifest, Read("results-v1/manifest.json"));
        Succeed("run", folder, "--runs", "3", "--measure", "best_error_before_change");
        Assert.Contains("18 of 18", Succeed("replay", folder).Out);
        Assert.DoesNotContain("\"revision\": 2", Read("results-v1/manifest.json"));
        Assert.DoesNotContain("online", Read("results-v1/runs.csv") + Read("results-v1/report.md"));
        AssertFails(2, "did not record the online error", Dynopt("run", folder, "--measure", "online"));
    }

    [Fact]
    public void A_folder_of_version_2_replays_reports_and_grows()
    {
        string folder = CopyOfFixture("results-v2");
        string stored = Read("results-v2/runs.csv");
        Assert.Contains("6 of 6", Succeed("replay", folder).Out);
        Assert.Contains("lowest online error", Succeed("report", folder).Out);
        Assert.Equal(stored, Read("results-v2/runs.csv"));
        Assert.Contains("6 of 8 runs are already", Succeed("run", folder, "--runs", "2").Error);
    }

    [Fact]
    public void An_experiment_file_reads() =>
        Assert.Equal(
            ["vigil", "small (child_size=3)", "small (child_size=5)"],
            ExperimentFile
                .Read(Repository.Fixture("experiment-v1.toml"))
                .Expand(Registry.BuiltIn)
                .Algorithms.Select(a => a.Label)
        );

    [Fact]
    public void A_journal_replays_reports_and_resumes()
    {
        string folder = CopyOfFixture("optimization-v1");
        Assert.Contains("All 60", Succeed("replay", folder, "--trace", At("t.csv")).Out);
        Assert.Equal(60, Rows("t.csv").Count);
        Assert.Contains("60 evaluations", Succeed("report", folder).Out);
        Assert.True(File.Exists(At("optimization-v1/plots/position-2.svg")));
        Assert.Contains(
            "Resuming after 60",
            Succeed([
                "optimize",
                "--maximize",
                "--bounds",
                "0:10,1:10:log",
                "--evaluations",
                "70",
                "--out",
                folder,
                .. FakeObjective.Command(),
            ]).Error
        );
    }

    [Theory]
    [InlineData("results-v1", "manifest.json", "\"version\": 1", "\"version\": 3", 2, "newer Dynopt")]
    [InlineData("results-v1", "manifest.json", "\"revision\": 1", "\"revision\": 99", 2, "revision 99")]
    [InlineData("results-v1", "manifest.json", "\"cells\"", "\"cels\"", 2, "damaged")]
    [InlineData("results-v1", "runs.csv", "digest", "hash", 2, "damaged")]
    [InlineData("optimization-v1", "manifest.json", "\"seed\": 0", "\"seed\": 1", 1, "Evaluation 1 DIFFERS")]
    [InlineData("optimization-v1", "journal.log", " 30 ", " 31 ", 1, "journal.log:30 is damaged")]
    public void Damage_and_newer_versions_are_named(
        string fixture,
        string file,
        string from,
        string to,
        int code,
        string message
    )
    {
        string folder = CopyOfFixture(fixture);
        Edit($"{fixture}/{file}", from, to);
        AssertFails(code, message, Dynopt("replay", folder));
    }
}
