namespace Scorecards.Core;

/// <summary>The choices that bear on validation and the cut-off.</summary>
internal sealed record ValidationSpec;
