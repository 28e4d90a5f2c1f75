using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

// Near the operating point: cycles of a mirrored pair, most of them followed by a rest.
internal sealed partial class HelmTick
{
    private void Track(LocalModel model, double reading, bool news)
    {
        if (reading > model.Standard() + RiseBeyondModel(model))
        {
            Coast();
            Go(Errand.Confirm, _here);
            return;
        }

        QuadraticFilter filter = model.Draft();
        LocalModel? retracted = model.Retracted(filter, _here.AsSpan(), reading);
        (model, filter) = retracted is null ? (model, filter) : (retracted, retracted.Draft());
        Region region = _state.Failures.Region;
        model = _state.Errand == Errand.Rest && _state.Repeats > 0 ? model.Repeated(reading) : model;
        model = model.Read(filter, _here.AsSpan(), reading, _state.Errand == Errand.Rest, news);
        model = retracted is null ? model : model.WithFreshCurvature(filter);
        double[] move = Steering.Move(
            model,
            filter,
            _state.DitherLoss,
            _state.Progress.HasFallen || _state.IsDark,
            region
        );
        _cube.Limit(model.Centre, move);
        model = model.Advance(filter, move);
        if (filter.IsBroken || model.HasFailed())
        {
            BeginSurvey(_here);
            return;
        }

        bool dark = _state.IsDark && !model.ShowsSignal() && _state.Shortfall < ClearShortfall;
        Progress progress = dark
            ? _state.Progress
            : _state.Progress.After(model, Steering.IsOnPeak(model, filter, region));
        _state = _state with { Model = model, Progress = progress, IsDark = dark };

        // A young model that has led downhill has misjudged the peak, and a wider dither would only lose it.
        bool misled = progress.HasFallen && model.Ticks < YoungTicks * (2 + Dimensions);
        if (!dark && (misled || progress.IsLost()))
        {
            BeginSurvey(progress.Home);
        }
        else if (model.CalmTicks == 0 || retracted is not null)
        {
            BeginCycle(model, filter);
        }
        else if (HasArrived())
        {
            ContinueCycle(model, filter);
        }
    }

    /// <summary>A signal that appears, returns or outgrows the model's scale calls for a new survey, not for a correction.</summary>
    private double RiseBeyondModel(LocalModel model) =>
        _state switch
        {
            { IsDark: true } => (1 + PromisingDeviations) * model.Noise(),
            { Progress: { HasFallen: true, Stalled: > 2 } } => Math.Max(
                3 * PromisingDeviations * model.Noise(),
                (_state.Progress.Lowest - model.Level()) / 2
            ),
            _ => 30 * (model.Unit * (1 + _state.DitherLoss) + model.Noise()),
        };

    private void ContinueCycle(LocalModel model, QuadraticFilter filter)
    {
        if (_state.Errand == Errand.Plus)
        {
            EndPair();
        }
        else if (_state.Errand == Errand.Minus && (model.Jumps.Suspects() || step.Random.Uniform() < RestShare))
        {
            Go(Errand.Rest, model.Centre);
        }
        else if (_state is { Errand: Errand.Rest, Repeats: 0 } && model.Sensor.PressesCeiling())
        {
            _state = _state with { Repeats = 1 };
        }
        else
        {
            BeginCycle(model, filter);
        }
    }

    private void BeginCycle(LocalModel model, QuadraticFilter filter)
    {
        model = model.WithFreshCurvature(filter);
        _state = _state with { Model = model };

        // Scouts go out one at a time, with a pair between them, unless they have most of the ticks.
        if (_state.Credit >= 1 && !model.Jumps.Suspects() && _state.Errand != Errand.Return)
        {
            Scout(model);
            return;
        }

        (double[] plus, double[] minus, double loss) = Steering.Dither(
            model,
            filter,
            _state.Progress.HasFallen,
            _state.Failures.Region,
            step.Random
        );
        _state = _state with { DitherLoss = loss };
        BeginPair(plus, minus);
    }

    /// <summary>Lets a tick pass without a reading for the model.</summary>
    private void Coast() =>
        _state = _state with { Model = _state.Model?.Advance(_state.Model.Draft(), new double[Dimensions]) };

    /// <summary>Moves the operating point inside the edges, and goes on from there.</summary>
    private void ResumeTracking(LocalModel model)
    {
        double[] move = _state.Failures.Region.Nearest(model.Centre.AsSpan(), model.Curvature);
        Geometry.AddScaled(move, -1, model.Centre.AsSpan());
        QuadraticFilter filter = model.Draft();
        BeginCycle(model.Advance(filter, move), filter);
    }
}
