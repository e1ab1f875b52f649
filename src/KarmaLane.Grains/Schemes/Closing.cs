using KarmaLane.Core;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Schemes;
using NodaTime;

namespace KarmaLane.Grains.Schemes;

/// <summary>The way to schemes' grains, from any node.</summary>
public sealed class Closing(IGrainFactory grains, SchemeCache schemes, DayHistory days)
{
    /// <summary>Closing a settled day again gives the same day.</summary>
    public async Task<Outcome<Day>> Close(SchemeState scheme, LocalDate day, string author) =>
        (await grains.Scheme(scheme.Id).Close(day, author)).Refusal ?? await days.Get((await schemes.Find(scheme.Slug))!, day);
}
