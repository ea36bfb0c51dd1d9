namespace CompDse.Tests;

/// <summary>A test that is skipped, with the reason, unless OMNeT++ is on the PATH.</summary>
internal sealed class OmnetFactAttribute : FactAttribute
{
    public OmnetFactAttribute()
    {
        if (!Shell.Has("opp_configfilepath") || !Shell.Has("make"))
            Skip = "OMNeT++ 6 is not on the PATH. Run `source setenv` in its folder.";
    }
}
