using System.Net;
using System.Net.Sockets;

namespace CompDse.Traces;

/// <summary>One of a host's addresses, with the length of its subnet's prefix.</summary>
internal readonly record struct InterfaceAddress(IPAddress Address, int Prefix)
{
    private const int UsualIpv4Prefix = 24;
    private const int UsualIpv6Prefix = 64;

    /// <summary>From this first byte on, IPv4 addresses are for multicast or broadcast, or are reserved.</summary>
    private const int FirstMulticastOctet = 224;

    /// <summary>The subnet, as in <c>10.0.0.0/24</c>, which also names its switch.</summary>
    public string Subnet
    {
        get
        {
            var octets = Address.GetAddressBytes();
            for (var index = 0; index < octets.Length; index++)
            {
                var bitsInPrefix = Math.Clamp(Prefix - (8 * index), 0, 8);
                var mask = (byte)(0xff00 >> bitsInPrefix);
                octets[index] &= mask;
            }

            return $"{new IPAddress(octets)}/{Prefix}";
        }
    }

    public static InterfaceAddress WithUsualPrefix(IPAddress address) =>
        new(address, IsIpv4(address) ? UsualIpv4Prefix : UsualIpv6Prefix);

    /// <summary>
    /// Whether a text has all the parts of an address. .NET's parser would also take "41000" or "10.1" for an IPv4
    /// address.
    /// </summary>
    public static bool LooksWhole(ReadOnlySpan<char> text) => text.Count('.') == 3 || text.Count(':') >= 2;

    /// <summary>
    /// Whether an address belongs to one host. An address that every host has, or that none has, says nothing about
    /// the network.
    /// </summary>
    public static bool IdentifiesAHost(IPAddress address)
    {
        if (address.Equals(IPAddress.Loopback) || address.Equals(IPAddress.IPv6Loopback))
            return false;
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            return false;

        return IsIpv4(address) ? address.GetAddressBytes()[0] < FirstMulticastOctet : !address.IsIPv6Multicast;
    }

    public override string ToString() => $"{Address}/{Prefix}";

    private static bool IsIpv4(IPAddress address) => address.AddressFamily == AddressFamily.InterNetwork;
}
