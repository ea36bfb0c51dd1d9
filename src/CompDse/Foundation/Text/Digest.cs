using System.Security.Cryptography;
using System.Text;

namespace CompDse;

/// <summary>
/// Hashes a sequence of lines and bytes into a fingerprint. Stored files hold fingerprints, so the encoding can never
/// change.
/// </summary>
internal sealed class Digest : IDisposable
{
    private const int FingerprintBytes = 16;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>Adds one line. Each field is preceded by its length, so that no two lists give the same line.</summary>
    public void AddLine(IEnumerable<object> fields)
    {
        var texts = fields.Select(field => $"{field}");
        var line = string.Concat(texts.Select(text => $"{text.Length}:{text}")) + "\n";
        _hash.AppendData(Encoding.UTF8.GetBytes(line));
    }

    public void AddBytes(ReadOnlySpan<byte> bytes) => _hash.AppendData(bytes);

    /// <summary>The fingerprint of all that was added, in hexadecimal.</summary>
    public string Finish() => Convert.ToHexStringLower(_hash.GetHashAndReset(), 0, FingerprintBytes);

    public void Dispose() => _hash.Dispose();
}
