using KarmaLane.Core;
using KarmaLane.Core.Roster;
using KarmaLane.Files;
using KarmaLane.Road.Permits;

namespace KarmaLane.Road.Passages;

/// <summary>What a lane's cameras saw, set against its permits. A passage outside the auction's window is only counted.</summary>
public sealed record PassageReport(
    IReadOnlyList<Permit> Used, IReadOnlyList<Permit> Unused, IReadOnlyList<Passage> WithoutPermit, int OutsideWindow)
{
    private const int MaxWithoutPermit = 1_000_000;

    public static PassageReport Of(LanePermits lane, IEnumerable<Passage> passages)
    {
        var byPlate = lane.Permits.SelectMany(permit => permit.Plates, (permit, plate) => (Details.Fold(plate), permit))
            .ToDictionary();
        var byTag = lane.Permits.Where(permit => permit.Tag is not null).ToDictionary(permit => Details.Fold(permit.Tag!));
        HashSet<Permit> used = [];
        List<Passage> withoutPermit = [];
        var outside = 0;
        foreach (var passage in passages)
        {
            if (!lane.Window.Contains(passage.At)) outside++;
            else if (passage.At >= lane.EndedAt) withoutPermit.Add(passage);
            else if ((Find(byTag, passage.Tag) ?? Find(byPlate, passage.Plate)) is { } permit) used.Add(permit);
            else withoutPermit.Add(passage);

            if (withoutPermit.Count > MaxWithoutPermit)
            {
                throw new RefusedException(
                    Refusal.TooLarge($"More than {MaxWithoutPermit:N0} passages have no permit. Is this the right lane's file?"));
            }
        }

        return new([.. lane.Permits.Where(used.Contains)], [.. lane.Permits.Except(used)], withoutPermit, outside);

        static Permit? Find(Dictionary<string, Permit> permits, string? seen) =>
            seen is null ? null : permits.GetValueOrDefault(Details.Fold(seen));
    }
}
