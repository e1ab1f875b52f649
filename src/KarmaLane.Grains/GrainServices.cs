using System.Net;
using KarmaLane.Grains.Auctions;
using KarmaLane.Grains.Cluster;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Messages;
using KarmaLane.Grains.Schemes;
using KarmaLane.People.Mail;
using KarmaLane.People.Push;
using KarmaLane.People.Webhooks;
using KarmaLane.Road.Permits;
using KarmaLane.Storage.Model;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace KarmaLane.Grains;

/// <summary>Where other nodes reach this silo.</summary>
public sealed record SiloEndpoints(IPAddress Address, int SiloPort, int GatewayPort);

/// <param name="Name">The installation's name. Orleans refuses a connection from any other.</param>
/// <param name="Tls">Asked at each new connection, so that certificates can be renewed.</param>
/// <param name="Traced">Whether traces follow calls into grains, which slows every call.</param>
public sealed record ClusterSettings(string Name, Func<ClusterTls>? Tls, bool Traced);

public static class GrainServices
{
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public static IServiceCollection AddSilo(
        this IServiceCollection services, ClusterSettings cluster, SiloEndpoints endpoints, Action<ISiloBuilder> extend)
    {
        services.AddOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster.Name)
                .ConfigureEndpoints(endpoints.Address, endpoints.SiloPort, endpoints.GatewayPort, listenOnAnyHostAddress: false)
                .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout)
                .Configure<SiloMessagingOptions>(options => options.SystemResponseTimeout = ResponseTimeout)

                // The search for slow calls would lock every live grain in turn, every five seconds.
                .Configure<SiloMessagingOptions>(options => options.GrainWorkloadAnalysisPeriod = TimeSpan.Zero)
                .Configure<GrainCollectionOptions>(options => options.EnableActivationSheddingOnMemoryPressure = true)
                .Configure<ClusterMembershipOptions>(NoticeLossesSoon);
            if (cluster.Tls is { } tls) silo.UseTls(options => ClusterTls.Require(options, tls));
            if (cluster.Traced) silo.AddActivityPropagation();
            extend(silo);
        });
        return services
            .AddSingleton<IMembershipTable, MembershipTable>()
            .AddSingleton<IFatalErrorHandler>(provider => provider.GetRequiredService<Expulsion>())
            .AddSingleton(all => new LocalMember(all.Get<ILocalSiloDetails>().SiloAddress.ToParsableString()))
            .AddSingleton<CommuterServices>()
            .AddSingleton<DayClock>()
            .AddHostedService(provider => provider.GetRequiredService<DayClock>())
            .AddHostedService<SelfChecker>()
            .AddHostedService<Reminding>()
            .AddHostedService<Announcing>()
            .AddHostedService<Sending<MailChannel>>()
            .AddHostedService<Sending<WebhookChannel>>()
            .AddHostedService<Sending<PushChannel>>()
            .AddGrainAccess();
    }

    public static IServiceCollection AddClusterClient(
        this IServiceCollection services, ClusterSettings cluster, Action<IClientBuilder> extend)
    {
        services.AddOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster.Name)
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .UseConnectionRetryFilter(async (_, cancellation) =>
                {
                    await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                    return true;
                });
            if (cluster.Tls is { } tls) client.UseTls(options => ClusterTls.Require(options, tls));
            if (cluster.Traced) client.AddActivityPropagation();
            extend(client);
        });
        return services.AddSingleton<IGatewayListProvider, GatewayList>().AddGrainAccess();
    }

    // The clients are public and what they use is not, so the container cannot call their constructors.
    private static IServiceCollection AddGrainAccess(this IServiceCollection services) => services
        .AddSingleton<MembershipStore>()
        .AddSingleton<Expulsion>()
        .AddSingleton<CommuterCache>()
        .AddSingleton<SchemeClient>()
        .AddSingleton(all => new AuctionClient(all.Get<IGrainFactory>(), all.Get<PermitLists>()))
        .AddSingleton(all => new CommuterClient(all.Get<IGrainFactory>(), all.Get<MembershipStore>(), all.Get<CommuterCache>()))
        .AddSingleton(all => new ClusterStatus(all.Get<IGrainFactory>(), all.Get<MembershipStore>()));

    private static T Get<T>(this IServiceProvider services)
        where T : notnull => services.GetRequiredService<T>();

    // A silo whose heartbeat is stale does not count as a voter, so a cluster that was killed whole comes back.
    private static void NoticeLossesSoon(ClusterMembershipOptions options)
    {
        // Three probes must fail. While its connection stays open, a silo must also have been silent for three of the longest.
        options.ProbeTimeout = options.MinProbeTimeout = TimeSpan.FromSeconds(1);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(2);
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
    }
}
