using System.Globalization;

namespace Dynopt.Shell.Storage;

/// <summary>
/// When the evaluations of a journal were answered, to the second. The times have a file of their own, so that equal
/// runs give equal journals. A line <c>N TIME</c> holds from evaluation N until the next line.
/// </summary>
internal sealed class JournalClock
{
    private const string Format = "yyyy-MM-dd'T'HH:mm:sszzz";

    private readonly List<long> _numbers = [];
    private readonly List<DateTimeOffset> _times = [];

    public static string PathIn(string folder) => Path.Combine(folder, "clock.log");

    public static string Line(long number, DateTimeOffset time) =>
        $"{Text.Of(number)} {time.ToString(Format, CultureInfo.InvariantCulture)}";

    /// <summary>Reads what there is. Nothing depends on the times, so damaged lines are skipped.</summary>
    public static JournalClock Read(string folder)
    {
        JournalClock clock = new();
        foreach (string? line in File.Exists(PathIn(folder)) ? CheckedLog.Read(PathIn(folder)) : [])
        {
            if (
                line?.Split(' ') is [string first, string second]
                && long.TryParse(first, CultureInfo.InvariantCulture, out long number)
                && DateTimeOffset.TryParse(second, CultureInfo.InvariantCulture, out DateTimeOffset time)
            )
            {
                clock.Add(number, time);
            }
        }

        return clock;
    }

    public DateTimeOffset? TimeOf(long number) =>
        _numbers.BinarySearch(number) switch
        {
            >= 0 and int found => _times[found],
            -1 => null,
            int after => _times[~after - 1],
        };

    private void Add(long number, DateTimeOffset time)
    {
        // Evaluations that were asked for again take their later time.
        while (_numbers is [.., long last] && last >= number)
        {
            _numbers.RemoveAt(_numbers.Count - 1);
            _times.RemoveAt(_times.Count - 1);
        }

        _numbers.Add(number);
        _times.Add(time);
    }
}
