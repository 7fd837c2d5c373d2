using System.Diagnostics;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Formulas;

/// <summary>The operations on texts. Most work on each distinct text once, however many rows hold it.</summary>
internal static class TextOperations
{
    public static Values Apply(Call call, Values texts) =>
        call switch
        {
            { Operation: Operation.Lower } => Rewrite(texts, text => text.ToLowerInvariant()),
            { Operation: Operation.Trim } => Rewrite(texts, text => text.Trim()),
            { Operation: Operation.Left, Arguments: [_, Constant count] } => Rewrite(texts, text =>
                Left(text, (int)count.Number)
            ),
            { Operation: Operation.Number } => Measure(texts, texts.Texts, FirstNumber.In),
            { Operation: Operation.Like, Arguments: [_, Constant { Text: { } pattern }] } => Like(texts, pattern),
            _ => throw new UnreachableException(),
        };

    public static Values Compare(Operation operation, Values left, Values right)
    {
        if (right.Keys is [{ } only])
        {
            return Measure(left, left.Keys, key => Compare(operation, key, only));
        }

        var truths = new double[left.Codes.Length];
        for (var row = 0; row < truths.Length; row++)
        {
            var first = left.Keys[left.Codes[row]];
            var second = right.Keys[right.Codes[row]];
            truths[row] = first is null || second is null ? double.NaN : Compare(operation, first, second);
        }

        return Values.Of(truths);
    }

    public static Values IsAmong(Values subject, HashSet<string> keys) =>
        Measure(subject, subject.Keys, key => keys.Contains(key) ? 1 : 0);

    private static double Compare(Operation operation, string left, string right) =>
        NumberOperations.Apply(operation, string.CompareOrdinal(left, right), 0);

    private static Values Like(Values texts, string pattern)
    {
        var like = new LikePattern(pattern);
        return Measure(texts, texts.Texts, text => like.Matches(text) ? 1 : 0);
    }

    /// <summary>Counts whole characters, so that none is cut in two.</summary>
    private static string Left(string text, int count) =>
        text[..text.EnumerateRunes().Take(count).Sum(rune => rune.Utf16SequenceLength)];

    private static Values Rewrite(Values texts, Func<string, string> rewrite) =>
        Values.Of(texts.Codes, Array.ConvertAll(texts.Texts, text => text is null ? null : rewrite(text)));

    /// <param name="forms">The column's texts, or their keys.</param>
    private static Values Measure(Values texts, string?[] forms, Func<string, double> measure) =>
        texts.Spread(Array.ConvertAll(forms, form => form is null ? double.NaN : measure(form)));
}
