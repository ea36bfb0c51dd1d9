namespace CompDse;

/// <summary>A file to be written: its path within the folder, with forward slashes, and what writes its text.</summary>
internal sealed record OutputFile(string Path, Action<TextWriter> Write);
