namespace Dynopt.Algorithms.Vigil.Revision2;

/// <summary>Revision 2's choice of parts.</summary>
internal static class SecondParts
{
    public static Parts Of(VigilOptions options) =>
        new(options, new SecondAgenda(options, new()), new ConeStart())
        {
            Newton = new()
            {
                GreatestRoughness = 0.7,
                GreatestSurprise = 1,
                RoomsInRadius = 100,
            },
            MergesScouts = false,
            JumpsToTrust = 1,
            UsesPrior = false,
        };
}
