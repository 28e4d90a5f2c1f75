using System.Globalization;

namespace Dynopt.Shell.Storage;

/// <summary>
/// The answers of an optimization, in the order in which they arrived. Within a batch that is any order.
/// </summary>
internal sealed class Journal(string folder)
{
    public string Path { get; } = System.IO.Path.Combine(folder, "journal.log");

    /// <summary>The text of each line, or null where it is damaged.</summary>
    public IEnumerable<string?> Lines => File.Exists(Path) ? CheckedLog.Read(Path) : [];

    /// <summary>
    /// The first evaluation whose answer may belong to another point. It is kept in a file of its own, so that the
    /// doubt outlives a process that is killed before it is settled.
    /// </summary>
    public long? DoubtfulFrom
    {
        get
        {
            try
            {
                using StreamReader reader = new(Files.OpenShared(DoubtPath));
                return long.TryParse(reader.ReadToEnd(), CultureInfo.InvariantCulture, out long number)
                    ? number
                    : throw new FailureException($"{DoubtPath} is damaged: it must hold an evaluation's number.");
            }
            catch (FileNotFoundException)
            {
                return null;
            }
        }
        set
        {
            if (value is long number)
            {
                Files.Replace(DoubtPath, Text.Of(number) + "\n");
            }
            else
            {
                File.Delete(DoubtPath);
            }
        }
    }

    private string DoubtPath => System.IO.Path.Combine(folder, "journal.doubt");

    private string PriorPath => System.IO.Path.Combine(folder, "prior.log");

    /// <summary>Keeps a copy of earlier data, so that the journal does not depend on their file. Gives the line for it.</summary>
    public JournalLine.Prior KeepPrior(ImmutableArray<PriorRow> rows)
    {
        CheckedLog.Replace(
            PriorPath,
            rows.Select((row, n) => JournalLine.Answer.Of(n + 1, row.Reading, [.. row.Point]).ToString())
        );
        return new(rows.Length) { Rows = rows };
    }

    /// <summary>
    /// Applies the lines that the state has not yet taken, which checks that each answer is for the point asked, and gives
    /// each answer just after it is told. Those from the number <paramref name="before"/> on are left out.
    /// </summary>
    public IEnumerable<JournalLine.Answer> Replay(JournalState state, long? before, CancellationToken interruption)
    {
        long number = state.Lines;
        bool damaged = false;
        foreach (string? text in Lines.Skip(checked((int)number)))
        {
            interruption.ThrowIfCancellationRequested();

            // Only the last line can have been cut short by a crash, and that line was never used.
            if (damaged)
            {
                throw new FailureException(
                    $"{Path}:{Text.Of(number)} is damaged. Delete that line and all after it to go on from there."
                );
            }

            number++;
            JournalLine? line = text is null ? null : JournalLine.Parse(text);
            damaged = line is null;
            if (line is JournalLine.Answer answer && state.HasAnswer(answer.Number))
            {
                throw new FailureException(
                    $"{Path}:{Text.Of(number)} answers evaluation {Text.Of(answer.Number)} a second time."
                );
            }

            if (line is null || (line as JournalLine.Answer)?.Number >= before)
            {
                continue;
            }

            state.Take(line is JournalLine.Prior prior ? WithRows(prior) : line);
            while (state.TellNext() is { } told)
            {
                yield return told;
            }
        }

        CheckEarly(state);
    }

    /// <summary>
    /// Moves the answers from a number on into a file of their own, and gives its path; null if there are none. The
    /// caller holds the lock, and the journal is whole.
    /// </summary>
    public string? SetAside(long from)
    {
        IEnumerable<string> Sealed(bool doubtful)
        {
            using StreamReader reader = new(Files.OpenShared(Path));
            long answered = 0;
            foreach (JournalLine? line in Lines.Select(text => JournalLine.Parse(text ?? "")))
            {
                answered = (line as JournalLine.Answer)?.Number ?? answered;
                if (reader.ReadLine() is { } text && answered >= from == doubtful)
                {
                    yield return text;
                }
            }
        }

        void Write(string path, bool doubtful) => Files.Replace(path, writer =>
            {
                foreach (string line in Sealed(doubtful))
                {
                    writer.WriteLine(line);
                }
            });

        if (!Sealed(doubtful: true).Any())
        {
            return null;
        }

        string aside = Enumerable
            .Range(1, int.MaxValue)
            .Select(count => System.IO.Path.Combine(folder, $"doubtful-{Text.Of(count)}.log"))
            .First(path => !File.Exists(path));
        Write(aside, doubtful: true);
        Write(Path, doubtful: false);
        return aside;
    }

    private JournalLine.Prior WithRows(JournalLine.Prior prior)
    {
        ImmutableArray<PriorRow> rows =
        [
            .. (File.Exists(PriorPath) ? CheckedLog.Read(PriorPath) : [])
                .Select(text => JournalLine.Parse(text ?? ""))
                .OfType<JournalLine.Answer>()
                .Select(row => new PriorRow([.. row.Point], row.Reading)),
        ];
        return rows.Length == prior.Count
            ? prior with
            {
                Rows = rows,
            }
            : throw new FailureException(
                $"{PriorPath} is missing or damaged: it has {Text.Of(rows.Length)} of the {Text.Of(prior.Count)} rows that the run started from."
            );
    }

    private void CheckEarly(JournalState state)
    {
        long told = state.Optimizer.Evaluations;
        double[][] batch = state.Optimizer.AskBatch();
        if (
            state.Early.Any(answer =>
                answer.Number - told > batch.Length || !answer.Point.SequenceEqual(batch[answer.Number - told - 1])
            )
        )
        {
            throw new FailureException($"{Path} lacks evaluation {Text.Of(told + 1)}, on which later ones depend.");
        }
    }
}
