using System.Diagnostics;

namespace Dynopt.Shell.Terminal;

/// <summary>One line that is redrawn on a terminal. Elsewhere it is a plain line, at growing intervals.</summary>
internal sealed class ProgressLine(Host host) : IDisposable
{
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private const int BarLength = 20;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _next;
    private int _drawn;

    public bool IsDue => _clock.Elapsed >= _next;

    /// <summary>Says something from any thread, below whatever line is drawn.</summary>
    public static void Interject(Host host, string message) =>
        host.Say(host.OnTerminal ? Environment.NewLine + message : message);

    /// <summary>Shows a status and, where the end is known, the fraction that is done and the time left.</summary>
    public void Show(string status, double? fraction)
    {
        if (!IsDue)
        {
            return;
        }

        // The first second is mostly start-up, and would foretell hours.
        string left =
            fraction is > 0 and double part && _clock.Elapsed.TotalSeconds > 1
                ? $"  {Duration(_clock.Elapsed.TotalSeconds * (1 - part) / part)} left"
                : "";
        string line = fraction is double done ? $"{done * 100:F0}%".PadLeft(4) + $"  {status}{left}" : status;
        if (host.OnTerminal)
        {
            int filled = (int)(BarLength * fraction.GetValueOrDefault());
            Draw(fraction is null ? line : $"{new string('█', filled).PadRight(BarLength, '░')} {line}");
            _next = _clock.Elapsed + Tick;
        }
        else
        {
            host.Say(line);
            _next = _clock.Elapsed + TimeSpan.FromSeconds(Math.Clamp(_clock.Elapsed.TotalSeconds / 2, 2, 60));
        }
    }

    public void Finish(string status)
    {
        Dispose();
        host.Say($"{status} in {_clock.Elapsed.TotalSeconds:F1} s");
    }

    public void Dispose()
    {
        if (_drawn > 0)
        {
            host.Show($"\r{new string(' ', _drawn)}\r");
            _drawn = 0;
        }
    }

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 90 => $"{seconds:F0} s",
            < 5400 => $"{seconds / 60:F0} min",
            _ => $"{seconds / 3600:F1} h",
        };

    private void Draw(string line)
    {
        // A line that wrapped could not be drawn over.
        line = line[..Math.Min(line.Length, Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79)];
        host.Show($"\r{line.PadRight(_drawn)}");
        _drawn = line.Length;
    }
}
