using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

// While there is no model: the survey, which ends by beginning one.
internal sealed partial class HelmTick
{
    private void BeginSurvey(ImmutableArray<double> anchor)
    {
        _state = _state with { Survey = Survey.At(anchor, _state.Progress.Noise), Model = null };
        Go(Errand.Return, anchor);
    }

    private void ReadSurvey(double reading)
    {
        // A far point that reads clearly higher is a better place for the survey, and so is an anchor that lights up.
        bool mayRestart =
            _state.Survey.Radius > 3 * FirstRadius || _state.Progress.HasFallen && _state.Errand == Errand.Rest;
        if (mayRestart && _state.Survey.IsOutshoneBy(reading))
        {
            BeginSurvey(_here);
        }
        else if (HasArrived())
        {
            _state = _state with { Survey = _state.Survey with { Readings = _state.Survey.Readings.Add(reading) } };
            ContinueSurvey(_state.Survey);
        }
    }

    private void ContinueSurvey(Survey survey)
    {
        switch (_state.Errand)
        {
            case Errand.Plus:
                EndPair();
                break;
            case Errand.Minus when survey.MayHaveOvershot():
                _state = _state with
                {
                    Survey = survey with { Radius = survey.Radius / 3, Readings = survey.Readings[..^2] },
                };
                ContinueWithPair(_state.Survey);
                break;
            case Errand.Minus when survey.IsClear() || survey.Radius > Steering.WidestRadius:
                BeginModel(survey);
                break;
            case Errand.Minus:
                _state = _state with { Survey = survey with { Radius = 2 * survey.Radius } };
                Go(Errand.Rest, survey.Anchor);
                break;
            case var _ when survey.Readings.Length > Survey.ExtraReadings:
                ContinueWithPair(survey);
                break;
            default:
                Go(Errand.Rest, survey.Anchor);
                break;
        }
    }

    private void ContinueWithPair(Survey survey)
    {
        double[] offset = new double[Dimensions];
        step.Random.Direction(offset, survey.Radius * Math.Sqrt(Dimensions));
        BeginPair(offset, [.. offset.Select(x => -x)]);
    }

    private void BeginModel(Survey survey)
    {
        double[] radii =
        [
            .. survey.Anchor.Select((at, j) => Math.Max(survey.Radius, _cube.Grain(j, at) / Math.Sqrt(Dimensions))),
        ];
        LocalModel model = LocalModel.Begin(survey, radii);
        _state = _state with
        {
            IsDark = !survey.IsClear(),
            Shortfall = 0,
            Progress = _state.Progress.Begun(survey.Anchor, model.Level(), survey.IsClear()),
        };
        BeginCycle(model, model.Draft());
    }
}
