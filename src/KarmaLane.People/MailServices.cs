using KarmaLane.People.Inviting;
using KarmaLane.People.Mail;
using KarmaLane.People.Newcomers;
using KarmaLane.People.Notices;
using KarmaLane.People.Outbox;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.People;

public static class MailServices
{
    /// <param name="dataFolder">Holds the mail, where there is no server to send it.</param>
    public static IServiceCollection AddMail(this IServiceCollection services, MailSettings settings, string dataFolder) =>
        services.AddSingleton(settings)
            .AddSingleton<Func<IMailTransport>>(() => settings.Server is { } server
                ? new SmtpTransport(server)
                : new FolderTransport(MailSettings.FolderIn(dataFolder)))
            .AddSingleton<MailChannel>()
            .AddSingleton<MailComposer>()
            .AddSingleton<Letterheads>()
            .AddSingleton<Bounces>()
            .AddSingleton<Unsubscribing>()
            .AddSingleton<BacklogReader>()
            .AddSingleton<ILetterWriter, AddressChangeWriter>()
            .AddInviting()
            .AddJoining()
            .AddNotices();

    private static IServiceCollection AddInviting(this IServiceCollection services) => services
        .AddSingleton<Invitations>()
        .AddSingleton<LinkRequests>()
        .AddSingleton<PrintedLinks>()
        .AddSingleton<ILetterWriter, InvitationWriter>()
        .AddSingleton<ILetterWriter, RequestedLinkWriter>();

    private static IServiceCollection AddJoining(this IServiceCollection services) => services
        .AddSingleton<Applications>()
        .AddSingleton<JoinRequests>()
        .AddSingleton<JoinLinks>()
        .AddSingleton<ILetterWriter, JoinLinkWriter>()
        .AddSingleton<ILetterWriter, ApprovalWriter>()
        .AddSingleton<ILetterWriter, DeclineWriter>();

    private static IServiceCollection AddNotices(this IServiceCollection services)
    {
        foreach (var kind in (string[])[Notice.Result, Notice.Correction, Notice.Reminder])
        {
            services.AddSingleton<ILetterWriter>(all => ActivatorUtilities.CreateInstance<NoticeWriter>(all, kind));
        }

        return services.AddSingleton<IAnnouncer, ResultAnnouncer>().AddSingleton<Reminders>();
    }
}
