using System.Diagnostics;
using Dynopt.Shell.Reports;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Commands;

/// <summary>Keeps a folder's report current for as long as a process is writing to the folder.</summary>
internal sealed class Follower(string path, Host host)
{
    /// <summary>Following takes at most a fifth of one CPU, so that it does not slow the run.</summary>
    private const int RestPerWork = 4;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(1);

    /// <summary>For a run that was started at the same moment, and has not yet made or locked its folder.</summary>
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(3);

    /// <summary>Returns when the run has ended.</summary>
    public void Follow(Func<Document> build)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); waited.Elapsed < StartUp && !IsBeingWritten();)
        {
            Rest(ShortestRest);
        }

        Document? page = null;
        string written = "";
        try
        {
            while (IsBeingWritten())
            {
                (TimeSpan before, bool isFirst) = (Environment.CpuUsage.TotalTime, page is null);
                string sizes = string.Join(' ', Find("*.log").Select(log => new FileInfo(log).Length));
                if (sizes != written && Attempt(build) is { } built)
                {
                    built.Save(path, reloads: true);
                    if (page is null)
                    {
                        host.Say($"Open {Path.Combine(path, "report.html")}. It reloads itself until the run ends.");
                    }

                    (page, written) = (built, sizes);
                }

                // The first page costs far more than the later ones.
                Rest(isFirst ? ShortestRest : RestPerWork * (Environment.CpuUsage.TotalTime - before));
            }
        }
        finally
        {
            // A page that went on reloading would pass for a current one.
            page?.Save(path);
        }
    }

    /// <summary>A log may still be empty, or end in half a line. A lasting fault shows in the final report.</summary>
    private static Document? Attempt(Func<Document> build)
    {
        try
        {
            return build();
        }
        catch (FailureException)
        {
            return null;
        }
    }

    /// <summary>The writer of a log holds the lock beside it.</summary>
    private bool IsBeingWritten() =>
        Manifest.ExistsIn(path)
        && Find("*.log.lock")
            .Any(file =>
            {
                using FileStream? free = Files.TryLock(file);
                return free is null;
            });

    private IEnumerable<string> Find(string pattern) =>
        ((string[])[path, Path.Combine(path, "records")])
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, pattern));

    private void Rest(TimeSpan time)
    {
        host.Interruption.WaitHandle.WaitOne(time > ShortestRest ? time : ShortestRest);
        host.Interruption.ThrowIfCancellationRequested();
    }
}
