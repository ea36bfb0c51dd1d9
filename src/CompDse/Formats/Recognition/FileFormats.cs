using System.Text;

namespace CompDse;

/// <summary>
/// The one place where the format of a file is recognised. Every command and the build ask here, so a file in another
/// format gets that format's name and never the errors of a reader that was not meant for it.
/// </summary>
internal static class FileFormats
{
    /// <summary>A page of systrace has about four million characters of its viewer before the first event.</summary>
    private const int MostCharactersBeforeAnEvent = 64_000_000;

    /// <summary>A file has the first format in this list whose test it passes.</summary>
    private static readonly FileFormat[] All =
    [
        .. ForeignFormats.WithSignature,
        .. OwnFormats.All,
        .. ForeignFormats.ByShape,
    ];

    /// <returns>The format, or null if it is unknown.</returns>
    public static FileFormat? Of(FileHead head) => Array.Find(All, format => format.IsIn(head));

    /// <summary>
    /// Recognises a file by its beginning, and also finds a status trace whose first scheduler event lies far into the
    /// file.
    /// </summary>
    /// <returns>The format, or null if it is unknown.</returns>
    public static FileFormat? OfFile(string path)
    {
        var head = FileHead.Read(path);
        var format = Of(head);

        var mayHaveLaterEvents = !head.IsWholeFile && MayBeKernelText(format) && !IsStructuredOrBinary(head);
        if (mayHaveLaterEvents && HasSchedulerEvent(path, head))
            return OwnFormats.KernelText;

        return format;
    }

    /// <summary>Whether a file whose head has this format can have the scheduler's events further on.</summary>
    public static bool MayBeKernelText(FileFormat? format) =>
        format is null || format == ForeignFormats.HtmlPage || format == ForeignFormats.OtherKernelText;

    /// <summary>Whether a file is sure to be no table and no text of a tracer, even if its format is unknown.</summary>
    public static bool IsStructuredOrBinary(FileHead head)
    {
        if (head.IsBinary || head.Json.IsJson)
            return true;

        // An HTML page of systrace holds a tracer's text.
        return head.IsXml && !ForeignFormats.HtmlPage.IsIn(head);
    }

    /// <summary>The error for a file or folder that is not what a command needs.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="found">Its format, or null if that is unknown.</param>
    /// <param name="needed">A noun phrase for what the command reads.</param>
    public static CompDseException Refusal(string path, FileFormat? found, string needed)
    {
        if (found == ForeignFormats.DamagedGzip)
            return Gzip.Damaged(path);

        var message = found is null
            ? $"CompDse does not know the format of this file. Name {needed}."
            : $"this is {found.Describe(needed)}";
        return new(ErrorCode.OtherFormat, message, new(path));
    }

    /// <summary>
    /// Refuses a Git LFS pointer. Git may leave a pointer in place of any kind of file, so every reader makes this
    /// check, even a reader that does not otherwise recognise formats.
    /// </summary>
    public static void RefusePointer(string path, ReadOnlySpan<byte> start)
    {
        if (ForeignFormats.IsLfsPointer(start))
            throw Refusal(path, ForeignFormats.LfsPointer, needed: "");
    }

    private static bool HasSchedulerEvent(string path, FileHead head)
    {
        using var file = FileHead.Open(path);
        var encoding = FileHead.Utf16WithoutMark(head.Bytes) ?? Encoding.UTF8;
        using var text = new StreamReader(Gzip.Unpacking(file) ?? file, encoding);

        // Each block begins with the end of the block before, so that no event is missed at their border.
        const int Overlap = 100;
        var block = new char[Overlap + FileHead.Length];
        var charactersSearched = 0;
        try
        {
            while (charactersSearched < MostCharactersBeforeAnEvent && !text.EndOfStream)
            {
                var length = Overlap + text.ReadBlock(block.AsSpan(Overlap));
                if (OwnFormats.SchedulerEvent().IsMatch(block.AsSpan(0, length)))
                    return true;

                block.AsSpan(length - Overlap, Overlap).CopyTo(block);
                charactersSearched += FileHead.Length;
            }
        }
        catch (InvalidDataException)
        {
            // The gzip data is damaged, and what could be unpacked has no event.
        }

        return false;
    }
}
