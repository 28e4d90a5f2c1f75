using System.Runtime.InteropServices;

namespace Dynopt.Objectives;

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

    public ImmutableArray<Rejection> Rejections { get; init; } = [];

    internal override Evaluator Open() => new Player(box, changes, this);

    private sealed class Player : Evaluator
    {
        private readonly ImmutableArray<Answer> _answers;
        private readonly List<double> _points = [];
        private ImmutableArray<Rejection> _rejections;
        private Ledger _ledger;
        private int _played;

        // How many of the answers came before an announcement that emptied the best, if there was one.
        private int? _outdated;
        private ImmutableArray<double> _wanted = [];

        public Player(Box box, Changes changes, Tape tape)
            : base(box, changes, confined: true)
        {
            (_answers, _ledger, Announced) = (tape.Answers, tape.Ledger, tape.Ledger.Announced);
            (Actuators, _rejections) = (tape.Actuators, tape.Rejections);
        }

        public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
        {
            values.Fill(double.NegativeInfinity);
            for (int i = 0; i < values.Length && !Halted; i++)
            {
                ReadOnlySpan<double> rest = points[(i * Box.Dimensions)..];
                while (_rejections is [var due, ..] && due.After <= _ledger.Evaluations)
                {
                    (_ledger, _rejections) = (_ledger.Reject(due.Point.AsSpan()), _rejections[1..]);
                }

                if (_played == _answers.Length)
                {
                    (_wanted, Halted, Observed) = ([.. rest], true, null);
                    return;
                }

                Answer answer = _answers[_played++];
                Observed = answer.Tick?.Observation;
                ReadOnlySpan<double> point = Observed is null ? rest[..Box.Dimensions] : Observed.Setting.AsSpan();
                values[i] = Observed?.Value ?? answer.Value;
                Announced |= answer.AfterChange;
                _outdated = answer.AfterChange && _ledger.Forget().Best is null ? _played - 1 : _outdated;
                _ledger = _ledger.See(point, answer);
                Log?.Add(new([.. point], answer.Value));
                _points.AddRange(point);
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
            if (Halted || !double.IsFinite(value) || _played > 0 && !_ledger.Accepts(point, _answers[_played - 1]))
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
                Rejections = _rejections,
            };

        private ReadOnlySpan<double> Point(int answer) =>
            CollectionsMarshal.AsSpan(_points).Slice(answer * Box.Dimensions, Box.Dimensions);
    }
}
