using KarmaLane.People.Access;
using KarmaLane.People.Roster;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.People;

public static class PeopleServices
{
    public static IServiceCollection AddPeople(this IServiceCollection services) => services
        .AddSingleton<Commuters>()
        .AddSingleton<CommuterResults>()
        .AddSingleton<HoldingReader>()
        .AddSingleton<Enrolment>()
        .AddSingleton<SchemeErasure>()
        .AddSingleton<RosterImport>()
        .AddSingleton<RosterSearch>()
        .AddSingleton<PendingRosters>()
        .AddSingleton<Keys>()
        .AddSingleton<KeyValidator>()
        .AddSingleton<Sessions>()
        .AddSingleton<StaffActions>();
}
