using System.Diagnostics.Metrics;
using KarmaLane.Core.Json;
using KarmaLane.Grains;
using KarmaLane.Ledger;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace KarmaLane.Cli.Certificates;

/// <summary>Takes up renewals in a certificate folder, and tells of an expiry while there is time to act.</summary>
internal sealed partial class CertificateWatcher : PeriodicService
{
    private static readonly Duration Notice = Duration.FromDays(30);

    private readonly CertificateFolder _folder;
    private readonly IClock _clock;
    private readonly ILogger _logger;
    private string? _reportedFault;
    private Instant _nextExpiryWarning = Instant.MinValue;

    public CertificateWatcher(CertificateFolder folder, IMeterFactory meters, IClock clock, ILogger<CertificateWatcher> logger)
        : base(TimeSpan.FromSeconds(2), logger)
    {
        (_folder, _clock, _logger) = (folder, clock, logger);
        var use = new KeyValuePair<string, object?>("use", folder.Use.ToWord());
        meters.Create(LedgerMetrics.MeterName).CreateObservableGauge(
            "karmalane.certificate.expiry_time",
            () => new Measurement<long>(folder.Current.Expires.ToUnixTimeSeconds(), use),
            "s",
            "The Unix time at which the first certificate of the chain expires");
    }

    protected override bool StartsAtOnce => true;

    public void Check()
    {
        Reload();
        var now = _clock.GetCurrentInstant();
        var expires = Instant.FromDateTimeOffset(_folder.Current.Expires);
        if (now < _nextExpiryWarning || expires - now > Notice) return;

        LogExpiring(_folder.Path, expires);
        _nextExpiryWarning = now + Duration.FromDays(1);
    }

    protected override Task Tick(CancellationToken stopping)
    {
        Check();
        return Task.CompletedTask;
    }

    private void Reload()
    {
        try
        {
            if (_folder.Reload()) LogRenewed(_folder.Path);
            _reportedFault = null;
        }
        catch (Exception error) when (CertificateFolder.IsUnusable(error))
        {
            if (error.Message != _reportedFault) LogUnusable(_folder.Path, error.Message);
            _reportedFault = error.Message;
        }
    }

    [LoggerMessage(LogLevel.Information, "Now using the renewed certificate in {Folder}")]
    private partial void LogRenewed(string folder);

    [LoggerMessage(LogLevel.Warning, "The files in {Folder} cannot be used, so the node keeps the certificate it has: {Reason}")]
    private partial void LogUnusable(string folder, string reason);

    [LoggerMessage(LogLevel.Warning, "The certificate in {Folder}, or one of its issuers, expires at {Expires}. Renew it.")]
    private partial void LogExpiring(string folder, Instant expires);
}
