namespace CompDse.Traces;

/// <summary>A topic with all its publishers and subscriptions, on all hosts.</summary>
/// <param name="name">The topic's full name.</param>
/// <param name="publishers">The publishers that the trace declares.</param>
/// <param name="subscriptions">The subscriptions that took any message.</param>
internal sealed class TracedTopic(string name, List<Ros2Publisher> publishers, List<Ros2Subscription> subscriptions)
{
    public string Name => name;

    public List<Ros2Publisher> Publishers => publishers;

    public List<Ros2Subscription> Subscriptions => subscriptions;

    public IEnumerable<Delivery> Deliveries => subscriptions.SelectMany(subscription => subscription.Deliveries);

    /// <summary>
    /// Gives each subscription the deliveries of these callbacks, and returns the topics that have any.
    /// </summary>
    public static List<TracedTopic> TakenBy(List<Ros2Callback> callbacks, List<Ros2Publisher> publishers)
    {
        var deliveries = callbacks.SelectMany(callback => callback.Runs).SelectMany(run => run.Deliveries);
        var subscriptions = new List<Ros2Subscription>();
        foreach (var ofSubscription in deliveries.GroupBy(delivery => delivery.Subscription))
        {
            ofSubscription.Key.Deliveries.AddRange(ofSubscription.OrderBy(delivery => delivery.Time));
            subscriptions.Add(ofSubscription.Key);
        }

        var publishersByTopic = publishers.ToLookup(publisher => publisher.Topic);
        var topics = subscriptions.GroupBy(subscription => subscription.Topic);
        return [.. topics.Select(topic => new TracedTopic(topic.Key, [.. publishersByTopic[topic.Key]], [.. topic]))];
    }

    /// <summary>The messages whose publishing is in the trace, in order of time.</summary>
    public List<Publication> Published() =>
        [.. publishers.SelectMany(publisher => publisher.Publications).OrderBy(message => message.Time)];
}
