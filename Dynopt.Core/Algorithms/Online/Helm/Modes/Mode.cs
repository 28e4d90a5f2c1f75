using System.Text.Json.Serialization;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>What Helm is doing. Each case is a pure function from the state and a reading to the next state.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$mode")]
[JsonDerivedType(typeof(CheckingPrior), "checking_prior")]
[JsonDerivedType(typeof(Entering), "entering")]
[JsonDerivedType(typeof(Starting), "starting")]
[JsonDerivedType(typeof(Measuring), "measuring")]
[JsonDerivedType(typeof(Climbing), "climbing")]
[JsonDerivedType(typeof(Tracking), "tracking")]
[JsonDerivedType(typeof(Exploring), "exploring")]
[JsonDerivedType(typeof(Repeating), "repeating")]
[JsonDerivedType(typeof(Retreating), "retreating")]
[JsonDerivedType(typeof(Escaping), "escaping")]
[JsonDerivedType(typeof(Holding), "holding")]
[JsonDerivedType(typeof(Searching), "searching")]
internal abstract record Mode
{
    public virtual (PlantActivity Activity, string Reason) Status() => (PlantActivity.Approaching, "");

    /// <summary>The data from before the run that are still believed.</summary>
    public virtual ImmutableArray<PlantReading> EarlierData() => [];

    /// <summary>After a good reading at the point that Helm asked for.</summary>
    public abstract HelmState Next(HelmState state, Tick tick);

    /// <summary>After a failed one.</summary>
    public virtual HelmState Failed(HelmState state, Tick tick) => Repeating.AfterFailure(state, tick);

    /// <summary>After a good reading at a point of the caller's choice. The operating point must stay as it is.</summary>
    public virtual HelmState Visited(HelmState state, Tick tick) => state;

    /// <summary>Takes over at once, with the present reading.</summary>
    public HelmState Enter(HelmState state, Tick tick) => Next(state with { Mode = this, Wait = 0 }, tick);
}
