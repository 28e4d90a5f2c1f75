namespace Dynopt.Objectives;

/// <summary>
/// Gives a step the answers that a caller has told, and keeps the accounts. A step that needs more than there are leaves
/// its request in <see cref="Wanted"/>.
/// </summary>
internal sealed class TapePlayer : Evaluator
{
    private readonly ImmutableArray<Answer> _answers;
    private readonly double[] _points;

    // How many of the answers are in the accounts already. A step is run again for each of its batches, and keeping the
    // accounts each time would cost more than the step.
    private readonly int _accounted;
    private Ledger _ledger;
    private int _played;

    // How many of the answers came before an announcement that emptied the best, if there was one.
    private int? _outdated;

    /// <summary><paramref name="opening"/> is the accounts before the answers, and <paramref name="known"/> after them.</summary>
    public TapePlayer(
        Box box,
        Changes changes,
        Actuators actuators,
        in Ledger opening,
        ImmutableArray<Answer> answers,
        ImmutableArray<Rejection> rejections,
        in Ledger? known
    )
        : base(box, changes, confined: true)
    {
        (Actuators, Announced, _answers, Rejections) = (actuators, opening.Announced, answers, rejections);
        _points = answers.IsEmpty ? [] : new double[answers.Length * box.Dimensions];

        // What an announcement or a rejection does depends on the accounts at that moment.
        _accounted = known is not null && rejections.IsEmpty && !answers.Any(a => a.AfterChange) ? answers.Length : 0;
        _ledger = _accounted > 0 ? known.GetValueOrDefault() : opening;
    }

    public Ledger Ledger => _ledger with { Announced = Announced };

    public ImmutableArray<Answer> Unplayed => _answers[_played..];

    /// <summary>The rejections that are not yet in the accounts.</summary>
    public ImmutableArray<Rejection> Rejections { get; private set; }

    /// <summary>The points, end to end, that the step asked for after the last answer.</summary>
    public ImmutableArray<double> Wanted { get; private set; } = [];

    private bool IsListening => !Halted && _played >= _accounted;

    public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        int given = Halted ? 0 : Math.Min(values.Length, _answers.Length - _played);
        points[..(given * Box.Dimensions)].CopyTo(_points.AsSpan(_played * Box.Dimensions));
        for (int i = 0; i < given; i++)
        {
            values[i] = Play(_answers[_played]);
            _played++;
        }

        values[given..].Fill(double.NegativeInfinity);
        if (given < values.Length && !Halted)
        {
            ApplyRejections();
            (Wanted, Halted, Observed) = ([.. points[(given * Box.Dimensions)..]], true, null);
        }
    }

    public override void ReportChange()
    {
        if (IsListening && _played > 0)
        {
            _ledger = _ledger.Restart(Point(_played - 1), _answers[_played - 1].Value);
        }
    }

    public override void Recommend(ReadOnlySpan<double> point, double value)
    {
        if (!IsListening || !double.IsFinite(value) || _played > 0 && !_ledger.Accepts(point, _answers[_played - 1]))
        {
            return;
        }

        int measured = _played - 1;
        while (measured >= 0 && !(double.IsFinite(_answers[measured].Value) && point.SequenceEqual(Point(measured))))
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

    public override Objective Close() => new Tape(Box, Changes, Ledger, Unplayed) { Actuators = Actuators };

    private double Play(in Answer answer)
    {
        if (_played >= _accounted)
        {
            Account(answer);
        }

        if (answer.Tick is null)
        {
            return answer.Value;
        }

        Observed = answer.Tick.Observation;
        return Observed.Value;
    }

    private void Account(in Answer answer)
    {
        ApplyRejections();
        Announced |= answer.AfterChange;
        _outdated = answer.AfterChange && _ledger.Forget().Best is null ? _played : _outdated;
        _ledger = _ledger.See(Point(_played), answer);
        Log?.Add(new([.. Point(_played)], answer.Value));
    }

    private void ApplyRejections()
    {
        while (Rejections is [var due, ..] && due.After <= _ledger.Evaluations)
        {
            (_ledger, Rejections) = (_ledger.Reject(due.Point.AsSpan()), Rejections[1..]);
        }
    }

    /// <summary>Where an answer was measured. Under a controller that need not be the point that the step asked for.</summary>
    private ReadOnlySpan<double> Point(int answer) =>
        _answers[answer].Tick is { } tick
            ? tick.Observation.Setting.AsSpan()
            : _points.AsSpan(answer * Box.Dimensions, Box.Dimensions);
}
