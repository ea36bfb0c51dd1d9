using System.Net;
using System.Text;
using NumbersByText = System.Collections.Generic.Dictionary<string, int>.AlternateLookup<System.ReadOnlySpan<char>>;

namespace CompDse.Traces;

/// <summary>Numbers the ids and addresses of one mode, so that records hold no strings.</summary>
internal sealed class Vocabulary
{
    /// <summary>The number of an id or address whose field is empty.</summary>
    public const int Absent = 0;

    private readonly List<string> _idTexts = [""];
    private readonly NumbersByText _idsByText = NewLookup();

    private readonly List<AddressEntry> _addresses = [default];
    private readonly NumbersByText _addressesBySpelling = NewLookup();
    private readonly NumbersByText _addressesByPeerName = NewLookup();
    private readonly Dictionary<IPEndPoint, int> _addressesByEndpoint = [];
    private readonly Dictionary<IPAddress, int> _addressesWithoutPort = [];

    public int IdCount => _idTexts.Count;

    /// <summary>Whether any record is a read or write of a byte stream.</summary>
    public bool HasStreams { get; set; }

    /// <summary>
    /// The text of an id. It may be asked for while another thread adds ids, since the list only grows.
    /// </summary>
    public string IdText(int id) => _idTexts[id];

    /// <summary>The IP address and port behind a number, or null for a peer that has only a name.</summary>
    public IPEndPoint? AddressAt(int address) => _addresses[address].Endpoint;

    public bool IdentifiesAHost(int address) => _addresses[address].IdentifiesAHost;

    /// <summary>The address as text, or the peer's name. <see cref="Absent"/> has neither.</summary>
    public string? NameAt(int address) => _addresses[address].Name;

    /// <summary>
    /// The number of the same address with port 0, which stands for an unknown port. It is <see cref="Absent"/> if no
    /// record has that address.
    /// </summary>
    public int WithoutPort(int address)
    {
        if (_addressesWithoutPort.Count == 0 || AddressAt(address) is not { } endpoint)
            return Absent;

        return _addressesWithoutPort.GetValueOrDefault(endpoint.Address, Absent);
    }

    /// <summary>Gives the number of a message's or timer's id.</summary>
    /// <param name="text">The id.</param>
    /// <param name="likely">
    /// A number to try first. The end of a call has the id of its start, and the table is too large for the cache.
    /// </param>
    public int NumberId(ReadOnlySpan<char> text, int likely)
    {
        if (text.SequenceEqual(_idTexts[likely]))
            return likely;
        if (text.IsEmpty)
            return Absent;

        var composed = Composed(text);
        if (_idsByText.TryGetValue(composed, out var knownId))
            return knownId;

        var newId = _idTexts.Count;
        var newText = composed.ToString();
        _idTexts.Add(newText);
        _idsByText.Dictionary[newText] = newId;
        return newId;
    }

    /// <summary>Gives an untraced peer that has only a name a number among the addresses.</summary>
    public int NumberPeerName(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty)
            return Absent;

        var composed = Composed(name);
        if (_addressesByPeerName.TryAdd(composed, _addresses.Count))
            _addresses.Add(new(Endpoint: null, IdentifiesAHost: false, composed.ToString()));
        return _addressesByPeerName[composed];
    }

    /// <summary>Gives the number of an address with its port. All spellings of an address have one number.</summary>
    /// <returns>Whether the text is an address or is empty.</returns>
    public bool TryNumberAddress(ReadOnlySpan<char> text, out int address)
    {
        address = Absent;
        if (text.IsEmpty || _addressesBySpelling.TryGetValue(text, out address))
            return true;
        if (!InterfaceAddress.LooksWhole(text) || !IPEndPoint.TryParse(text, out var endpoint))
            return false;

        address = NumberEndpoint(endpoint);
        _addressesBySpelling[text] = address;
        return true;
    }

    // Two hosts may encode the accents of one id or name in different ways.
    private static ReadOnlySpan<char> Composed(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) ? text : UnicodeForm.Composed(text.ToString());

    private static NumbersByText NewLookup() => new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private int NumberEndpoint(IPEndPoint endpoint)
    {
        if (endpoint.Address.IsIPv4MappedToIPv6)
            endpoint = new(endpoint.Address.MapToIPv4(), endpoint.Port);

        if (_addressesByEndpoint.TryAdd(endpoint, _addresses.Count))
            _addresses.Add(new(endpoint, InterfaceAddress.IdentifiesAHost(endpoint.Address), endpoint.ToString()));

        var address = _addressesByEndpoint[endpoint];
        if (endpoint.Port == 0)
            _addressesWithoutPort[endpoint.Address] = address;
        return address;
    }

    /// <summary>What the number of an address stands for.</summary>
    private readonly record struct AddressEntry(IPEndPoint? Endpoint, bool IdentifiesAHost, string? Name);
}
