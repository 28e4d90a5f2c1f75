using Dynopt.Live;

namespace Dynopt.Properties.Live;

/// <summary>Drives an optimizer through every way of stopping and going on, beside a plant that knows where it really is.</summary>
public class PositionProperties
{
    private static readonly Bound[] Axes =
    [
        Bound.Linear(0, 1).WithMaxStep(0.07),
        Bound.Whole(0, 40).WithMaxStep(3),
        Bound.Linear(-180, 180).Wrapping().WithMaxStep(25),
        Bound.Linear(0, 1).Wrapping().WithMaxStep(0.4),
    ];

    private static readonly double[] Start = [0.5, 20, 170, 0];

    private enum Event
    {
        Answer,
        SwitchParking,
        Failure,
        Breach,
        CrashAfterMoving,
        CrashBeforeMoving,
        FailedRestart,
        SignalAfterMoving,
        SignalBeforeMoving,
        Resume,
        LostTail,
        MovedByHand,
    }

    public static TheoryData<string> Ids => ["climber", "helm", "vigil", "spsa", "hmso"];

    [Theory]
    [MemberData(nameof(Ids))]
    public void No_step_is_too_long_no_parking_is_false_and_no_answer_is_lost(string id)
    {
        var events = Seeded.OneOf(Gen.Constant(Event.Answer), Seeded.Elements(Enum.GetValues<Event>()));
        Seeded.ForAll(
            Seeded.Many(events.Zip(Seeded.Whole(1, 4)), 0, 30),
            sequence =>
            {
                Rig rig = new(id == "climber" ? Climber.Definition.With("dead_time", 2) : Catalog.Algorithm(id));
                foreach (var (happening, times) in sequence)
                {
                    for (int n = 0; n < times; n++)
                    {
                        rig.Apply(happening);
                    }
                }

                rig.ParkOnASoundPlant();
            },
            20
        );
    }

    [Fact]
    public void A_long_spell_without_answers_keeps_the_limit_in_bounded_memory()
    {
        Rig rig = new(Catalog.Algorithm("hmso"));
        rig.Apply(Event.Answer);
        for (int n = 0; n < 300; n++)
        {
            rig.Apply(n % 3 == 0 ? Event.CrashAfterMoving : Event.CrashBeforeMoving);
        }

        Assert.InRange(rig.Optimizer.Position.Unanswered.Length, 1, 16);
        rig.ParkOnASoundPlant();
    }

    private sealed class Rig(Algorithm algorithm)
    {
        private readonly List<(Optimizer Optimizer, long Evaluations)> _journal = [];
        private double[] _plant = Start;
        private int _ticksThere;
        private bool _answerWasGood;
        private bool _parking;
        private long _evaluations;

        public Optimizer Optimizer { get; private set; } =
            Optimizer.CreateAt(Direction.Maximize, Axes, Start, algorithm).WithLimits(Limit.AtMost("heat", 1));

        public void Apply(Event happening)
        {
            _journal.Add((Optimizer, _evaluations));
            double[] visit = _parking ? Parking.Next(Optimizer) : null;
            double[] point = visit ?? Optimizer.Ask();
            switch (happening)
            {
                case Event.Answer or Event.Failure or Event.Breach:
                    Reading reading = Measure(point, happening);
                    Count(visit is null ? Optimizer.TellReading(reading) : Optimizer.VisitedReading(visit, reading));
                    break;
                case Event.CrashAfterMoving or Event.CrashBeforeMoving:
                    MoveIf(happening == Event.CrashAfterMoving, point);
                    Count(visit is null ? Optimizer.TellUnanswered() : Optimizer.VisitedUnanswered(visit));
                    break;
                case Event.FailedRestart:
                    Count(Optimizer.Undelivered());
                    break;
                case Event.SignalAfterMoving or Event.SignalBeforeMoving:
                    MoveIf(happening == Event.SignalAfterMoving, point);
                    Optimizer = Optimizer.Sent(point);
                    Assert.True(visit is not null || point.SequenceEqual(Optimizer.Ask()));
                    break;
                case Event.SwitchParking:
                    _parking = !_parking;
                    break;
                case Event.Resume:
                    Optimizer restored = Optimizer.Restore(Optimizer.Save(), algorithm);
                    Assert.Equal(Outlook(Optimizer), Outlook(restored));
                    Optimizer = restored;
                    break;
                case Event.LostTail:
                    (Optimizer, _evaluations) = _journal[_journal.Count * 2 / 3];
                    Optimizer = Optimizer.StandsAt(_plant);
                    break;
                case Event.MovedByHand:
                    (_plant, _ticksThere) = ([1 - _plant[0], (_plant[1] + 17) % 40, -_plant[2], _plant[3]], 0);
                    Optimizer = Optimizer.StandsAt(_plant);
                    break;
            }

            Check();
        }

        public void ParkOnASoundPlant()
        {
            PlantLoop loop = new(Optimizer);
            foreach (double[] point in loop.Park())
            {
                loop.TellReading(Measure(point, Event.Answer));
                Count(loop.Optimizer);
                Check();
            }

            Assert.Equal(Optimizer.HasBest, Optimizer.IsParked);
        }

        private static string Outlook(Optimizer o) =>
            Seeded.Show((o.Ask(), o.WayToBest(), o.IsParked, o.HasBest ? o.Best : null, o.Failures, o.Breaches));

        private void Check()
        {
            Assert.Equal(_evaluations, Optimizer.Evaluations);
            Assert.Equal(Optimizer.IsParked, Parking.WhyNotParked(Optimizer) is null);
            if (Optimizer.IsParked)
            {
                Assert.Equal(Optimizer.Best.Point, _plant);
                Assert.True(_answerWasGood && _ticksThere > (algorithm.Id == "climber" ? 2 : 0));
            }
        }

        private void Count(Optimizer next) => (Optimizer, _evaluations) = (next, _evaluations + 1);

        private Reading Measure(double[] x, Event outcome)
        {
            MoveIf(true, x);
            (_ticksThere, _answerWasGood) = (_ticksThere + 1, outcome == Event.Answer);
            double value = x[0] - Math.Abs(x[1] - 25) / 40 - Math.Abs(x[2] + 150) / 360;
            return new Reading(outcome == Event.Failure ? double.NaN : value).With(
                "heat",
                outcome == Event.Breach ? 2 : 0
            );
        }

        private void MoveIf(bool delivered, double[] point)
        {
            foreach (var (j, axis) in Axes.Index())
            {
                double move = Math.Abs(point[j] - _plant[j]);
                Assert.InRange(point[j], axis.Lower, axis.Upper);
                Assert.InRange(axis.Wraps ? Math.Min(move, axis.Upper - axis.Lower - move) : move, 0, axis.MaxStep);
            }

            _ticksThere = !delivered || point.SequenceEqual(_plant) ? _ticksThere : 0;
            _plant = delivered ? point : _plant;
        }
    }
}
