using System.Diagnostics;
using Dynopt.Shell;
using Dynopt.Shell.Storage;

namespace Dynopt.Properties.Support;

public sealed record Outcome(int Code, string Out, string Error);

/// <summary>
/// A test class with a scratch folder, whose name has a space in it, and the means to run the command.
/// </summary>
public abstract class Workspace : IDisposable
{
    protected static readonly string[] Brief = ["--change-every", "200", "--environments", "4"];

    private readonly string _root = Directory.CreateTempSubdirectory("dynopt test ").FullName;

    public static Outcome Dynopt(params string[] arguments) => Converse("", arguments);

    /// <summary>Runs the command with this text as its stdin.</summary>
    public static Outcome Converse(string input, string[] arguments)
    {
        using StringWriter output = new(),
            error = new();

        // Workers write to it at once, which the console allows.
        int code = Cli.Run(
            arguments,
            new(output, TextWriter.Synchronized(error), OnTerminal: false, CancellationToken.None)
            {
                In = new StringReader(input),
            }
        );
        return new(code, output.ToString(), error.ToString());
    }

    public void Dispose()
    {
        Directory.Delete(_root, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Outcome Succeed(params string[] arguments)
    {
        var outcome = Dynopt(arguments);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }

    protected static void AssertFails(int code, string message, Outcome outcome)
    {
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(code, outcome.Code);
    }

    /// <summary>Starts the command as a process of its own, perhaps with one NAME=VALUE in its environment.</summary>
    protected static Process Start(string[] arguments, string variable = null)
    {
        ProcessStartInfo start = new("dotnet", [typeof(Cli).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (variable?.Split('=', 2) is [var name, var value])
        {
            start.Environment[name] = value;
        }

        var process = Process.Start(start);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    protected static void AwaitLines(string path, int count) =>
        Assert.True(
            SpinWait.SpinUntil(
                () => File.Exists(path) && CheckedLog.Read(path).Count() >= count,
                TimeSpan.FromMinutes(2)
            )
        );

    protected static Dictionary<string, string> Snapshot(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file =>
                !file.EndsWith(".lock", StringComparison.Ordinal) && !file.EndsWith(".log", StringComparison.Ordinal)
            )
            .ToDictionary(file => Path.GetRelativePath(folder, file), File.ReadAllText);

    protected string At(string name) => Path.Combine(_root, name);

    protected string Read(string name) => File.ReadAllText(At(name));

    protected List<IReadOnlyDictionary<string, string>> Rows(string name) => [.. Csv.Read(Read(name))];

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        File.WriteAllText(At(name), text);
        return At(name);
    }

    protected void Edit(string name, string from, string to)
    {
        Assert.Contains(from, Read(name), StringComparison.Ordinal);
        Write(name, Read(name).Replace(from, to, StringComparison.Ordinal));
    }

    protected string CopyOfFixture(string name)
    {
        foreach (string file in Directory.GetFiles(Repository.Fixture(name), "*", SearchOption.AllDirectories))
        {
            Write(Path.Combine(name, Path.GetRelativePath(Repository.Fixture(name), file)), File.ReadAllText(file));
        }

        return At(name);
    }
}
