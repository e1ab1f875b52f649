using System.Text;
using System.Xml.Linq;
using KarmaLane.Storage.Secrets;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace KarmaLane.Web.Pages;

/// <summary>Gives Data Protection the key ring that nodes share, so that one can finish what another began.</summary>
internal sealed class KeyRingRepository(KeyRing ring) : IXmlRepository
{
    private int _nextPosition;

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        var contents = ring.Read();
        _nextPosition = contents.NextPosition;
        return [.. contents.Keys.Select(key => XElement.Parse(Encoding.UTF8.GetString(key)))];
    }

    // Data Protection reads the ring again after this, so a node that lost the race takes the winner's key.
    public void StoreElement(XElement element, string friendlyName) =>
        ring.Add(_nextPosition, Encoding.UTF8.GetBytes(element.ToString(SaveOptions.DisableFormatting)));
}

internal static class KeyRingHosting
{
    public static void AddSharedKeyRing(this IServiceCollection services)
    {
        // The default name is the program's folder, which may differ between nodes.
        services.AddDataProtection().SetApplicationName("karmalane");
        services.AddOptions<KeyManagementOptions>()
            .Configure<KeyRing>((keys, ring) => keys.XmlRepository = new KeyRingRepository(ring));
    }
}
