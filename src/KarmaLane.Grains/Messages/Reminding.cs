using KarmaLane.People.Notices;

namespace KarmaLane.Grains.Messages;

internal sealed class Reminding(Reminders reminders, ILogger<Reminding> logger) : PeriodicService(TimeSpan.FromSeconds(5), logger)
{
    protected override Task Tick(CancellationToken stopping) => reminders.QueueDue();
}
