using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Dynopt.Shell;
using FsCheck;

namespace Dynopt.Properties.Shell;

/// <summary>Generated histories of runs on one journal, against a model of every place where the plant may be.</summary>
public class SessionProperties : ScriptedPlant
{
    private enum Reply
    {
        Value,
        Failure,
        Visit,
        Change,
        Park,
        ParkNow,
        Text,
    }

    /// <summary>One run. Its input ends after the replies. A killed run leaves no word of how it ended.</summary>
    private sealed record Session(Reply[] Replies, int MoreEvaluations, int Step, bool WasMoved, bool IsKilled)
    {
        // For the printout of a failing case.
        public string Lines => string.Join(' ', Replies);
    }

    private static Gen<Session> Sessions =>
        from replies in Seeded.Many(
            Seeded.Elements([.. Enumerable.Repeat(Reply.Value, 14), .. Enum.GetValues<Reply>()]),
            0,
            20
        )
        from more in Seeded.Whole(0, 20)
        from step in Seeded.Elements(2, 2, 2, 3)
        from moved in Seeded.Elements(false, false, false, true)
        from killed in Seeded.Elements(false, true)
        select new Session(replies, more, step, moved, killed);

    [Theory]
    [InlineData("--online")]
    [InlineData("--park")]
    public void No_step_is_too_long_no_parking_false_and_no_answer_lost(string flag) =>
        Seeded.ForAll(Seeded.Many(Sessions, 1, 5), sessions => Check(flag, sessions), times: 12);

    private void Check(string flag, Session[] sessions)
    {
        string folder = Path.GetRandomFileName();
        Caller plant = new();
        foreach ((int n, Session session) in sessions.Index())
        {
            // A smaller step need not reach from all the places where the plant may be.
            string at =
                n > 0 && (session.WasMoved || session.Step < sessions[n - 1].Step) ? $"--at {plant.MoveByHand()}" : "";
            long budget = Math.Max(1, plant.Answers + session.MoreEvaluations);
            string flags = $"--minimize --bounds 0:200:int --start 30 --max-step {session.Step} --evaluations {budget}";
            JsonNode result = plant.Converse(Arguments($"{flags} {flag} {at} --out @{folder}", null), session);
            Assert.Equal(plant.Answers, (long)result["evaluations"]);
            if ((bool)result["parked"])
            {
                Assert.Equal([(double)result["point"][0]], plant.Places);
                Assert.True(plant.IsGood);
            }

            if (session.IsKilled)
            {
                Write($"{folder}/journal.end", "unknown");
            }
        }

        Assert.Contains($"All {plant.Answers} ", Succeed("replay", At(folder)).Out);
    }

    /// <summary>The other end of <c>--stdio</c>. It replies to each line as it is written.</summary>
    private sealed class Caller : TextWriter
    {
        private Input _input;
        private Queue<Reply> _replies;
        private JsonNode _result;
        private readonly List<string> _longSteps = [];
        private int _step;

        public HashSet<double> Places { get; private set; } = [30];

        public long Answers { get; private set; }

        public bool IsGood { get; private set; }

        public override Encoding Encoding => Encoding.UTF8;

        public double MoveByHand()
        {
            (Places, IsGood) = ([60], false);
            return 60;
        }

        public JsonNode Converse(string[] arguments, Session session)
        {
            (_input, _replies, _result, _step) = (new(), new(session.Replies), null, session.Step);
            using StringWriter error = new();
            Cli.Run(arguments, new(this, error, false, default) { In = _input });
            _input.Characters.CompleteAdding();
            Assert.Empty(_longSteps);
            return _result ?? throw new InvalidOperationException(error.ToString());
        }

        public override void WriteLine(string value) => _result = JsonNode.Parse(value);

        public override void Write(string value)
        {
            double x = double.Parse(value, CultureInfo.InvariantCulture);
            _longSteps.AddRange(Places.Where(place => Math.Abs(x - place) > _step).Select(place => $"{place} to {x}"));
            while (_replies.TryPeek(out Reply next) && next is Reply.Change or Reply.Park)
            {
                _input.Send(_replies.Dequeue() == Reply.Change ? "changed" : "park");
            }

            switch (_replies.TryDequeue(out Reply reply) ? reply : (Reply?)null)
            {
                case Reply.Value or Reply.Failure:
                    Answer(x, reply == Reply.Value ? $"{Math.Abs(x - 34)}" : "nan", reply == Reply.Value);
                    break;
                case Reply.Visit:
                    Answer(40, "visited 40 6", isGood: true);
                    break;
                case Reply.ParkNow:
                    _input.Send("park now");
                    break;
                case Reply.Text:
                    Places.Add(x);
                    _input.Send("oops");
                    break;
                default:
                    Places.Add(x);
                    _input.Characters.CompleteAdding();
                    break;
            }
        }

        private void Answer(double x, string line, bool isGood)
        {
            (Places, Answers, IsGood) = ([x], Answers + 1, isGood);
            _input.Send(line);
        }
    }

    private sealed class Input : TextReader
    {
        public BlockingCollection<char> Characters { get; } = [];

        public void Send(string line) => Array.ForEach([.. line, '\n'], Characters.Add);

        public override int Read() => Characters.TryTake(out char next, Timeout.Infinite) ? next : -1;
    }
}
