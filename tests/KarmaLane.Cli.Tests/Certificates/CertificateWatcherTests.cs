using System.Diagnostics.Metrics;
using System.Security.Cryptography.X509Certificates;
using KarmaLane.Cli.Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodaTime;
using static KarmaLane.Tests.TestCertificates;

namespace KarmaLane.Cli.Tests.Certificates;

public sealed class CertificateWatcherTests : IDisposable
{
    private readonly string _path = Directory.CreateTempSubdirectory("karmalane-").FullName;
    private readonly ServiceProvider _services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly X509Certificate2 _root = Authority();
    private readonly MovableClock _clock = new();
    private readonly WarningList _warnings = [];

    public void Dispose()
    {
        _services.Dispose();
        _root.Dispose();
        Directory.Delete(_path, recursive: true);
    }

    [Theory]
    [InlineData("Https", "another key")]
    [InlineData("Https", "no key")]
    [InlineData("Https", "half an intermediate")]
    [InlineData("Https", "expired")]
    [InlineData("Https", "for clients only")]
    [InlineData("Cluster", "for servers only")]
    [InlineData("Cluster", "another authority")]
    [InlineData("Cluster", "no authority")]
    public void A_bad_renewal_keeps_the_old_certificate_with_one_warning_until_a_good_one_comes(string use, string fault)
    {
        var (old, renewed) = (IssuedBy(_root), IssuedBy(_root));
        var folder = new CertificateFolder(Save(_path, [old], _root), Enum.Parse<CertificateUse>(use));
        using var watcher = Watch(folder);

        Spoil(fault);
        watcher.Check();
        watcher.Check();
        Assert.Equal(old.Thumbprint, folder.Current.Context.TargetCertificate.Thumbprint);

        Save(_path, [renewed], _root);
        watcher.Check();
        Assert.Equal(renewed.Thumbprint, folder.Current.Context.TargetCertificate.Thumbprint);
        Assert.Contains("keeps the certificate it has", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData(40, 300, 300)]
    [InlineData(300, 40, 300)]
    [InlineData(300, 300, 40)]
    public void The_first_expiry_in_the_chain_is_warned_of_daily_from_30_days_ahead(int own, int intermediate, int root)
    {
        var top = Authority(days: root);
        var middle = Authority(top, intermediate);
        Save(_path, [IssuedBy(middle, own), middle], top, Authority(days: 1));
        using var watcher = Watch(new CertificateFolder(_path, CertificateUse.Cluster));

        List<int> warnings = [];
        foreach (var days in new[] { 9.9, 10.1, 10.9, 11.2 })
        {
            _clock.Ahead = Duration.FromDays(days);
            watcher.Check();
            warnings.Add(_warnings.Count);
        }

        Assert.Equal([0, 1, 1, 2], warnings);
    }

    private CertificateWatcher Watch(CertificateFolder folder) =>
        new(folder, _services.GetRequiredService<IMeterFactory>(), _clock, _warnings);

    private void Spoil(string fault)
    {
        var middle = Authority(_root);
        X509Certificate2[] chain = fault switch
        {
            "expired" => [IssuedBy(_root, days: -1)],
            "for servers only" => [IssuedBy(_root, purpose: "1.3.6.1.5.5.7.3.1")],
            "for clients only" => [IssuedBy(_root, purpose: "1.3.6.1.5.5.7.3.2")],
            "another authority" => [IssuedBy(Authority())],
            _ => [IssuedBy(middle), middle],
        };
        var oldKey = File.ReadAllText($"{_path}/tls.key");
        Save(_path, chain, _root);

        if (fault == "another key") File.WriteAllText($"{_path}/tls.key", oldKey);
        if (fault == "no key") File.Delete($"{_path}/tls.key");
        if (fault == "no authority") File.WriteAllText($"{_path}/ca.crt", "");
        if (fault == "half an intermediate") File.WriteAllText($"{_path}/tls.crt", File.ReadAllText($"{_path}/tls.crt")[..^200]);
    }

    private sealed class MovableClock : IClock
    {
        public Duration Ahead { get; set; }

        public Instant GetCurrentInstant() => SystemClock.Instance.GetCurrentInstant() + Ahead;
    }

    private sealed class WarningList : List<string>, ILogger<CertificateWatcher>
    {
        public IDisposable? BeginScope<T>(T state) where T : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<T>(LogLevel logLevel, EventId eventId, T state, Exception? exception, Func<T, Exception?, string> format)
        {
            if (IsEnabled(logLevel)) Add(format(state, exception));
        }
    }
}
