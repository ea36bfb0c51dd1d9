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

    /// <summary>Hands the decoder the characters that replace one run of invalid bytes.</summary>
    private sealed class Buffer(Windows1252Fallback owner) : DecoderFallbackBuffer
    {
        private string _replacement = "";
        private int _position;

        public override int Remaining => _replacement.Length - _position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _replacement = CodePage.Value.GetString(bytesUnknown);
            _position = 0;
            owner.WasUsed = true;
            return true;
        }

        public override char GetNextChar()
        {
            if (Remaining == 0)
                return '\0';

            var character = _replacement[_position];
            _position++;
            return character;
        }

        public override bool MovePrevious()
        {
            if (_position == 0)
                return false;

            _position--;
            return true;
        }
    }
}
