using System.Runtime.CompilerServices;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Formulas;

/// <summary>The list of an `in`. It is sorted out once, since that costs more than testing an applicant.</summary>
internal sealed class InList
{
    private static readonly ConditionalWeakTable<Call, InList> Lists = [];

    private InList(Call call)
    {
        var isListed = call.Arguments.Skip(1).ToLookup(choice => choice is Constant { IsNull: false });
        var constants = isListed[true].Cast<Constant>().ToList();
        Keys = [.. constants.Select(constant => constant.Text).OfType<string>().Select(TextKey.OfLevel)];
        Numbers = [.. constants.Select(constant => constant.Number)];
        Others = [.. isListed[false]];
    }

    /// <summary>The key as a level of each constant text.</summary>
    public HashSet<string> Keys { get; }

    public HashSet<double> Numbers { get; }

    /// <summary>The choices that must be worked out, and any null.</summary>
    public Expression[] Others { get; }

    public static InList Of(Call call) => Lists.GetValue(call, each => new InList(each));
}
