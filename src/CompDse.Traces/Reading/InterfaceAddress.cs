using System.Net;
using System.Net.Sockets;

namespace CompDse.Traces;

/// <summary>One of a host's addresses, with the length of its subnet's prefix.</summary>
internal readonly record struct InterfaceAddress(IPAddress Address, int Prefix)
{
    /// <summary>The subnet, which also names its switch.</summary>
    public string Subnet
    {
        get
        {
            var prefix = Prefix;
            var masked = Address
                .GetAddressBytes()
                .Select((octet, at) => (byte)(octet & (0xff00 >> Math.Clamp(prefix - (8 * at), 0, 8))));
            return $"{new IPAddress([.. masked])}/{prefix}";
        }
    }

    public static InterfaceAddress WithUsualPrefix(IPAddress address) =>
        new(address, address.AddressFamily == AddressFamily.InterNetwork ? 24 : 64);

    /// <summary>The framework would also take "41000" or "10.1" for an IPv4 address.</summary>
    public static bool LooksWhole(ReadOnlySpan<char> text) => text.Count('.') == 3 || text.Count(':') >= 2;

    /// <summary>False for addresses that every host has or none does, which say nothing about the network.</summary>
    public static bool IdentifiesAHost(IPAddress address) =>
        !address.Equals(IPAddress.Loopback)
        && !address.Equals(IPAddress.IPv6Loopback)
        && !address.Equals(IPAddress.Any)
        && !address.Equals(IPAddress.IPv6Any)
        && !address.IsIPv6Multicast
        && !(address.AddressFamily == AddressFamily.InterNetwork && address.GetAddressBytes()[0] >= 224);

    public override string ToString() => $"{Address}/{Prefix}";
}
