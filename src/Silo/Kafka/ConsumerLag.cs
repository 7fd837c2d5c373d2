using System.Text.Json;

namespace Scorecards.Silo;

/// <summary>The events on this silo's partitions that are not yet durable, from librdkafka's statistics.</summary>
internal static class ConsumerLag
{
    private static volatile PartitionLag[] _lags = [];

    static ConsumerLag() => Instruments.Meter.CreateObservableGauge(
        "scorecards.events.lag",
        () => _lags.Select(lag => new System.Diagnostics.Metrics.Measurement<long>(lag.Events, Instruments.Tag("partition", lag.Partition))),
        "{event}",
        "Events on a partition that are not yet durable.");

    public static PartitionLag[] Current => _lags;

    public static void Update(string statistics, IEnumerable<Confluent.Kafka.TopicPartition> assigned)
    {
        using var json = JsonDocument.Parse(statistics);
        var topics = json.RootElement.GetProperty("topics");
        _lags = [.. assigned.Select(each => new PartitionLag(each.Partition.Value, Lag(each))).Where(lag => lag.Events >= 0)];

        long Lag(Confluent.Kafka.TopicPartition partition)
        {
            if (!topics.TryGetProperty(partition.Topic, out var topic) || !topic.GetProperty("partitions").TryGetProperty($"{partition.Partition.Value}", out var figures))
            {
                return -1;
            }

            // A new group has no offset yet, and all that the partition holds is ahead of it.
            var done = Math.Max(Math.Max(Of("stored_offset"), Of("committed_offset")), Math.Max(0, Of("lo_offset")));
            return Of("hi_offset") < 0 ? -1 : Math.Max(0, Of("hi_offset") - done);

            long Of(string name) => figures.GetProperty(name).GetInt64();
        }
    }
}
