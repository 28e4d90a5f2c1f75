using System.Runtime.InteropServices;

namespace Dynopt.Objectives;

/// <summary>A value that the caller has told, and whether a change was announced just before it.</summary>
internal readonly record struct Answer(double Value, bool AfterChange);

/// <summary>
/// An objective made of answers. A step that needs more than it holds leaves its request in <see cref="Wanted"/>.
/// </summary>
internal sealed class Tape(Box box, Changes changes, Ledger ledger, ImmutableArray<Answer> answers) : Objective
{
    /// <summary>What is known before the first of the answers.</summary>
    public Ledger Ledger { get; } = ledger;

    public ImmutableArray<Answer> Answers { get; } = answers;

    /// <summary>The points, end to end, that the step asked for after the last answer.</summary>
    public ImmutableArray<double> Wanted { get; private init; } = [];

    public Actuators Actuators { get; init; } = Actuators.Free;

    internal override Evaluator Open() => new Player(box, changes, this);

    private sealed class Player : Evaluator
    {
        private readonly ImmutableArray<Answer> _answers;
        private readonly List<double> _points = [];
        private Ledger _ledger;
        private int _played;

        // How many of the answers came before an announcement that emptied the best, if there was one.
        private int? _outdated;
        private ImmutableArray<double> _wanted = [];

        public Player(Box box, Changes changes, Tape tape)
            : base(box, changes, confined: true)
        {
            (_answers, _ledger, Announced) = (tape.Answers, tape.Ledger, tape.Ledger.Announced);
            Actuators = tape.Actuators;
        }

        public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
        {
            values.Fill(double.NegativeInfinity);
            for (int i = 0; i < values.Length && !Halted; i++)
            {
                ReadOnlySpan<double> rest = points[(i * Box.Dimensions)..];
                if (_played == _answers.Length)
                {
                    (_wanted, Halted) = ([.. rest], true);
                    return;
                }

                Answer answer = _answers[_played++];
                values[i] = answer.Value;
                Announced |= answer.AfterChange;
                _outdated = answer.AfterChange && _ledger.Forget().Best is null ? _played - 1 : _outdated;
                _ledger = _ledger.See(rest[..Box.Dimensions], answer);
                Log?.Add(new([.. rest[..Box.Dimensions]], answer.Value));
                _points.AddRange(rest[..Box.Dimensions]);
            }
        }

        public override void ReportChange()
        {
            if (!Halted && _played > 0)
            {
                _ledger = _ledger.Restart(Point(_played - 1), _answers[_played - 1].Value);
            }
        }

        public override void Recommend(ReadOnlySpan<double> point, double value)
        {
            if (Halted || !double.IsFinite(value))
            {
                return;
            }

            int measured = _played - 1;
            while (
                measured >= 0 && !(double.IsFinite(_answers[measured].Value) && point.SequenceEqual(Point(measured)))
            )
            {
                measured--;
            }

            if (measured < _outdated)
            {
                return;
            }

            // A point that this step has not measured is an estimate from the latest readings.
            long age = measured >= 0 ? _played - 1 - measured : 0;
            _ledger = _ledger.Recommend(point, value, _ledger.Evaluations - age);
        }

        public override Objective Close() =>
            new Tape(Box, Changes, _ledger with { Announced = Announced }, _answers[_played..])
            {
                Wanted = _wanted,
                Actuators = Actuators,
            };

        private ReadOnlySpan<double> Point(int answer) =>
            CollectionsMarshal.AsSpan(_points).Slice(answer * Box.Dimensions, Box.Dimensions);
    }
}
