using System.Runtime.InteropServices;

namespace Scorecards.Core;

/// <summary><see cref="SortedTallies"/> on the wire, as its bytes. They are most of what silos send, and field by field they cost more to send than to count.</summary>
[GenerateSerializer, Immutable, Alias("packed-tallies")]
internal readonly record struct PackedTallies(byte[] Keys, byte[] Tallies);

[RegisterConverter]
internal sealed class TallyPacker : IConverter<SortedTallies, PackedTallies>
{
    public PackedTallies ConvertToSurrogate(in SortedTallies value) => new(MemoryMarshal.AsBytes(value.Keys.AsSpan()).ToArray(), MemoryMarshal.AsBytes(value.Tallies.AsSpan()).ToArray());

    public SortedTallies ConvertFromSurrogate(in PackedTallies surrogate) =>
        new(MemoryMarshal.Cast<byte, long>(surrogate.Keys).ToArray(), MemoryMarshal.Cast<byte, Tally>(surrogate.Tallies).ToArray());
}
