namespace CompDse.Traces.Following;

/// <summary>
/// Guesses which of some threads' sections at a mutex are the ones that move items. The others may count finished jobs,
/// or wait until all are done. Each guess is then checked against the order of events.
/// </summary>
internal static class SectionChoices
{
    /// <summary>A guess must explain at least this share of the sections.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The nanoseconds that a thread may need between two sections without doing a job.</summary>
    private const long Bookkeeping = 50_000;

    /// <summary>Work is no job either if it is less than this share of the mean between two sections.</summary>
    private const double BookkeepingShare = 0.05;

    public static IEnumerable<List<Section>> OfPuts(List<Section> sections)
    {
        var byCondition = sections
            .Where(section => section.Signalled is not null)
            .GroupBy(section => section.Signalled);
        List<Section>[] choices = [.. BySite(sections), .. byCondition.Select(group => group.ToList()), sections];
        return Distinct(choices, sections).Where(puts => puts.Exists(put => put.Signalled is not null));
    }

    public static IEnumerable<List<Section>> OfTakes(List<Section> sections)
    {
        var least = Math.Max(Bookkeeping, BookkeepingShare * sections.Average(section => section.BusyAfter));
        var beforeWork = sections.FindAll(section => section.BusyAfter >= least || section.IsLast);
        return Distinct([.. BySite(sections), beforeWork, sections], sections);
    }

    private static IEnumerable<List<Section>> BySite(List<Section> sections) =>
        sections.GroupBy(section => section.Site).Select(atSite => atSite.ToList());

    private static List<List<Section>> Distinct(List<Section>[] choices, List<Section> all)
    {
        var distinct = new List<List<Section>>();
        foreach (var choice in choices.Where(choice => choice.Count >= LeastShare * all.Count))
        {
            if (!distinct.Exists(choice.SequenceEqual))
                distinct.Add(choice);
        }

        return distinct;
    }
}
