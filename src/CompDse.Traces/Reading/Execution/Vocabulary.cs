using System.Net;
using System.Text;

namespace CompDse.Traces;

/// <summary>
/// Numbers the ids and addresses of one mode, so that records hold no strings. 0 stands for an empty field.
/// </summary>
internal sealed class Vocabulary
{
    public const int Absent = 0;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _ids = NewIndex(),
        _spellings = NewIndex(),
        _endpoints = NewIndex();
    private readonly Dictionary<IPEndPoint, int> _addressIndex = [];
    private readonly List<string> _idTexts = [""];
    private readonly List<(IPEndPoint? Endpoint, bool IdentifiesAHost, string? Name)> _addresses = [default];
    private readonly Dictionary<IPAddress, int> _portless = [];

    public int IdCount => _idTexts.Count;

    public bool HasStreams { get; set; }

    /// <summary>Safe while another thread adds ids, since the list only grows.</summary>
    public string IdText(int id) => _idTexts[id];

    public IPEndPoint? AddressAt(int address) => _addresses[address].Endpoint;

    public bool IdentifiesAHost(int address) => _addresses[address].IdentifiesAHost;

    public string? NameAt(int address) => _addresses[address].Name;

    /// <summary>The same address with port 0, which stands for an unknown port, if any record has that.</summary>
    public int WithoutPort(int address) =>
        _portless.Count > 0 && AddressAt(address) is { } known ? _portless.GetValueOrDefault(known.Address) : Absent;

    /// <summary>Gives an untraced peer that has only a name a number among the addresses.</summary>
    public int Endpoint(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty)
            return Absent;

        name = InOneSpelling(name);
        if (_endpoints.TryAdd(name, _addresses.Count))
            _addresses.Add((null, false, name.ToString()));
        return _endpoints[name];
    }

    /// <param name="text">The id.</param>
    /// <param name="likely">
    /// A number to try first. The end of a call has that of its start, and the table is too large for the cache.
    /// </param>
    public int Id(ReadOnlySpan<char> text, int likely)
    {
        if (text.SequenceEqual(_idTexts[likely]))
            return likely;
        if (text.IsEmpty)
            return Absent;

        text = InOneSpelling(text);
        if (_ids.TryGetValue(text, out var id))
            return id;

        _idTexts.Add(text.ToString());
        return _ids.Dictionary[_idTexts[^1]] = _idTexts.Count - 1;
    }

    public bool TryAddress(ReadOnlySpan<char> text, out int address)
    {
        address = Absent;
        if (text.IsEmpty || _spellings.TryGetValue(text, out address))
            return true;

        if (!InterfaceAddress.LooksWhole(text) || !IPEndPoint.TryParse(text, out var parsed))
            return false;

        var endpoint = parsed.Address.IsIPv4MappedToIPv6 ? new(parsed.Address.MapToIPv4(), parsed.Port) : parsed;
        if (_addressIndex.TryAdd(endpoint, _addresses.Count))
            _addresses.Add((endpoint, InterfaceAddress.IdentifiesAHost(endpoint.Address), endpoint.ToString()));
        _spellings[text] = address = _addressIndex[endpoint];
        if (endpoint.Port == 0)
            _portless[endpoint.Address] = address;
        return true;
    }

    // Two hosts may encode the accents of one id or name in different ways.
    private static ReadOnlySpan<char> InOneSpelling(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) ? text : UnicodeForm.Composed(text.ToString());

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NewIndex() =>
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
}
