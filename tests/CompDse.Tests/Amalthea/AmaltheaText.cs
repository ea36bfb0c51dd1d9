using System.Text.Json;

namespace CompDse.Tests;

/// <summary>
/// Writes small Amalthea models. Their cores run at 1 MHz, so a tick is a microsecond, and tasks are allocated as in
/// version 1.2. Attributes are in single quotes, which XML allows.
/// </summary>
internal sealed class AmaltheaText(string version = "1.2.0")
{
    public string Software { get; set; } = "";

    public string Stimuli { get; set; } = "";

    public string Definitions { get; set; } =
        "<definitions xsi:type='am:ProcessingUnitDefinition' name='Cpu' puType='CPU'/>";

    public string Structures { get; set; } = Ecu("ecu", Unit("Core0"));

    public string Os { get; set; } = SystemWith("FixedPriorityPreemptive");

    public string Mapping { get; set; } = "";

    /// <summary>Whole sections, such as the events and the constraints.</summary>
    public string Others { get; set; } = "";

    public static string Unit(string name, string definition = "Cpu") =>
        $"<modules xsi:type='am:ProcessingUnit' name='{name}' frequencyDomain='Clock?type=FrequencyDomain' "
        + $"definition='{definition}?type=ProcessingUnitDefinition'/>";

    public static string Ecu(string name, params string[] units) =>
        $"<structures name='{name}' structureType='ECU'>{string.Concat(units)}</structures>";

    public static string SystemWith(string algorithm) =>
        $"<operatingSystems name='Os'><taskSchedulers name='S'><schedulingAlgorithm xsi:type='am:{algorithm}'/>"
        + "</taskSchedulers></operatingSystems>";

    public static string Item(string type, string attributes = "", string content = "") =>
        $"<items xsi:type='am:{type}' {attributes}>{content}</items>";

    public static string Ticks(long ticks) => Ticks("Constant", $"value='{ticks}'");

    public static string Ticks(string distribution, string attributes, string content = "") =>
        Item("Ticks", content: $"<default xsi:type='am:DiscreteValue{distribution}' {attributes}>{content}</default>");

    public static string Time(string role, int milliseconds) => $"<{role} value='{milliseconds}' unit='ms'/>";

    public static string Access(string label, string access, string attributes = "") =>
        Item("LabelAccess", $"data='{label}?type=Label' access='{access}' {attributes}");

    public static string Call(string runnable, string content = "") =>
        Item("RunnableCall", $"runnable='{runnable}?type=Runnable'", content);

    public static string Trigger(string task, string content = "") =>
        Item("InterProcessTrigger", $"stimulus='of{task}?type=InterProcessStimulus'", content);

    public static string Event(string type, string name, string attributes = "") =>
        Item(type, attributes, $"<eventMask events='{name}?type=OsEvent'/>");

    public static string Section(string name, string content, string version = "1.2.0") =>
        Document($"<{name}>{content}</{name}>", version);

    public static JsonElement Entry(JsonElement json, string list, string name) =>
        json.GetProperty(list).EnumerateArray().Single(entry => entry.GetProperty("name").GetString() == name);

    /// <summary>A time of a task, in milliseconds.</summary>
    public static decimal TimeOf(JsonElement json, string task, string key) =>
        Entry(json, "tasks", task).GetProperty(key).GetDecimal() * 1000;

    public AmaltheaText Periodic(string name, int period, string items, int? priority = 1, string attributes = "") =>
        Task(name, "PeriodicStimulus", Time("recurrence", period), items, priority, attributes);

    public AmaltheaText Triggered(string name, string items, int? priority = 1) =>
        Task(name, "InterProcessStimulus", "", items, priority);

    public AmaltheaText Task(
        string name,
        string stimulus,
        string content,
        string items,
        int? priority = 1,
        string attributes = ""
    )
    {
        Software +=
            $"\n<tasks name='{name}' stimuli='of{name}?type={stimulus}' {attributes}>"
            + $"<activityGraph>{items}</activityGraph></tasks>";
        Stimuli += $"<stimuli xsi:type='am:{stimulus}' name='of{name}'>{content}</stimuli>";
        if (priority is not null)
        {
            Mapping +=
                $"<taskAllocation task='{name}?type=Task' scheduler='S?type=TaskScheduler'>"
                + $"<schedulingParameters priority='{priority}'/></taskAllocation>";
        }

        return this;
    }

    public AmaltheaText Runnable(string name, string items, string attributes = "") =>
        Declare("runnables", name, $"<activityGraph>{items}</activityGraph>", attributes);

    public AmaltheaText Declare(string role, string name, string content = "", string attributes = "")
    {
        Software += $"\n<{role} name='{name}' {attributes}>{content}</{role}>";
        return this;
    }

    public override string ToString()
    {
        const string Clock =
            "<domains xsi:type='am:FrequencyDomain' name='Clock'><defaultValue value='1.0' unit='MHz'/></domains>";
        return Document(
            $"<swModel>{Software}</swModel>\n<hwModel>{Definitions}{Structures}{Clock}</hwModel>\n<osModel>{Os}</osModel>\n"
                + $"<stimuliModel>{Stimuli}</stimuliModel>\n<mappingModel>{Mapping}</mappingModel>\n{Others}",
            version
        );
    }

    private static string Document(string content, string version) =>
        $"<am:Amalthea xmlns:am='http://app4mc.eclipse.org/amalthea/{version}' "
        + $"xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>{content}</am:Amalthea>";
}
