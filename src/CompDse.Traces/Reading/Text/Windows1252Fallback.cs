using System.Text;

namespace CompDse.Traces;

/// <summary>
/// Reads the bytes that are not UTF-8 as Windows-1252, the commonest of the code pages in which spreadsheets save.
/// </summary>
internal sealed class Windows1252Fallback : DecoderFallback
{
    private static readonly Lazy<Encoding> CodePage = new(() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!);

    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 1;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private sealed class Buffer(Windows1252Fallback owner) : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _at;

        public override int Remaining => _text.Length - _at;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _text = CodePage.Value.GetString(bytesUnknown);
            _at = 0;
            return owner.WasUsed = true;
        }

        public override char GetNextChar() => _at < _text.Length ? _text[_at++] : '\0';

        public override bool MovePrevious() => _at > 0 && _at-- > 0;
    }
}
