using System.Globalization;

namespace CompDse.Recorder;

/// <summary>
/// Reads the small text files of /proc and /sys. Kernels differ in the files that they have, and a process's files go
/// when it does.
/// </summary>
internal static class KernelFile
{
    /// <returns>One of the numbers in the file's first line, or null if there is no such file or number.</returns>
    public static long? Number(string path, int index = 0)
    {
        var field = Lines(path).FirstOrDefault()?.Split('\t').ElementAtOrDefault(index);
        return long.TryParse(field, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <returns>The value of the first line of the form <c>key: value</c>, or null.</returns>
    public static string? Entry(string path, string key)
    {
        foreach (var line in Lines(path))
        {
            var parts = line.Split(':', 2, StringSplitOptions.TrimEntries);
            if (parts[0] == key)
                return parts[^1];
        }

        return null;
    }

    private static string[] Lines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
