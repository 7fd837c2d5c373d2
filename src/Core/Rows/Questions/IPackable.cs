namespace Scorecards.Core.Rows;

/// <summary>A derived value that has a smaller form, which is a little slower to use.</summary>
internal interface IPackable
{
    /// <summary>The same value in that form, or null if it can be no smaller.</summary>
    object? Packed();
}
