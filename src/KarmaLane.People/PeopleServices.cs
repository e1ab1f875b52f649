using KarmaLane.People.Access;
using KarmaLane.People.Outbox;
using KarmaLane.People.Push;
using KarmaLane.People.Roster;
using KarmaLane.People.Settings;
using KarmaLane.People.Webhooks;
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
        .AddSingleton<LanguageChoices>()
        .AddSingleton<SettingsStore>()
        .AddSingleton<Dispatcher>()
        .AddSingleton(all => new LogFollower(
            all.GetRequiredService<Database>(), all.GetServices<IAnnouncer>(), all.GetRequiredService<IClock>()))
        .AddSingleton<IAnnouncer, WebhookAnnouncer>()
        .AddSingleton<WebhookStore>()
        .AddSingleton<WebhookDeliveries>()
        .AddSingleton<WebhookChannel>()
        .AddSingleton(new PushEndpoints())
        .AddSingleton<VapidKeys>()
        .AddSingleton<PushSubscriptions>()
        .AddSingleton<PushChannel>()
        .AddSingleton<Keys>()
        .AddSingleton<KeyValidator>()
        .AddSingleton<Sessions>()
        .AddSingleton<Devices>()
        .AddSingleton<CityAccounts>()
        .AddSingleton<StaffActions>();
}
