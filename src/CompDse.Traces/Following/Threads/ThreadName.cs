using System.Runtime.CompilerServices;
using System.Text;

namespace CompDse.Traces.Following;

/// <summary>A thread's name as the kernel keeps it: up to 16 bytes, ended by a zero.</summary>
[InlineArray(16)]
internal struct ThreadName
{
    private byte _first;

    public readonly string Text
    {
        get
        {
            ReadOnlySpan<byte> bytes = this;
            var end = bytes.IndexOf((byte)0);
            return Encoding.UTF8.GetString(end >= 0 ? bytes[..end] : bytes);
        }
    }

    public static ThreadName Of(string text)
    {
        var name = default(ThreadName);
        Encoding.UTF8.GetBytes(KernelThreadName.Cut(text), name);
        return name;
    }
}
