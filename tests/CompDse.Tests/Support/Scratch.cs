namespace CompDse.Tests;

/// <summary>A temporary folder. Its name has a blank and an accent, as users' folders do.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("compdse é ").FullName;

    public string this[string path] => Path.Combine(Root, path);

    /// <summary>Every file below a folder with its text, for comparing outputs.</summary>
    public static SortedDictionary<string, string> Snapshot(string folder)
    {
        var textByPath = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
            textByPath.Add(Path.GetRelativePath(folder, file).Replace('\\', '/'), File.ReadAllText(file));
        return textByPath;
    }

    public string Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllText(this[path], text);
        return this[path];
    }

    public void Edit(string path, Func<string, string> change) => Write(path, change(File.ReadAllText(this[path])));

    public string Copy(string source, string to)
    {
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var target = Path.Combine(this[to], Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.WriteAllBytes(target, File.ReadAllBytes(file));
        }

        return this[to];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
