using System.Text;
using System.Text.RegularExpressions;

namespace Scorecards.Core.Basics;

/// <summary>Decides when two spellings are the same name, level or target value.</summary>
internal static partial class TextKey
{
    /// <summary>The key of a name, which ignores letter case, padding, repeated spaces and Unicode form.</summary>
    public static string OfName(string text) =>
        IsTidyAscii(text)
            ? text.ToLowerInvariant()
            : Tidy(text, NormalizationForm.FormKC).ToUpperInvariant().ToLowerInvariant();

    /// <summary>
    /// The key of a level is that of a name, except that 1, 1.0 and 1,00 are one value, and so are 2.5 and 2,5. The
    /// codes 01 and 1 differ, as do 1.1 and 1.10.
    /// </summary>
    public static string OfLevel(string text)
    {
        var key = OfName(text);
        if (key.Length < 3 || !char.IsAsciiDigit(key[^1]) || !key.AsSpan().ContainsAny('.', ','))
        {
            return key;
        }

        var number = Decimal().Match(key);
        if (!number.Success)
        {
            return key;
        }

        // Typed formats spell 1.234 as 1.2340, to show that it is no thousand.
        var whole = number.Groups["whole"].Value;
        var fraction = number.Groups["fraction"].Value;
        if (fraction is [_, _, _, '0'])
        {
            fraction = fraction[..^1];
        }

        return fraction.TrimEnd('0').Length == 0 ? whole : $"{whole}.{fraction}";
    }

    /// <summary>The text as it is shown: composed, unpadded, with single spaces and no invisible characters.</summary>
    public static string Tidy(string text) => IsTidyAscii(text) ? text : Tidy(text, NormalizationForm.FormC);

    /// <summary>The lower-case words of a name such as "maritalStatus_2".</summary>
    public static string[] Words(string name) =>
        [.. Word().Matches(name).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>Most texts are such, and need no copy.</summary>
    private static bool IsTidyAscii(ReadOnlySpan<char> text) =>
        !text.ContainsAnyExceptInRange(' ', '~')
        && text is not ([' ', ..] or [.., ' '])
        && !text.Contains("  ", StringComparison.Ordinal);

    private static string Tidy(string text, NormalizationForm form)
    {
        var tidy = new StringBuilder(text.Length);
        Span<char> letters = stackalloc char[2];
        var spaceIsDue = false;
        foreach (var rune in text.EnumerateRunes())
        {
            if (Rune.IsWhiteSpace(rune) || Rune.IsControl(rune))
            {
                spaceIsDue = tidy.Length > 0;
            }
            else if (!IsInvisible(rune))
            {
                if (spaceIsDue)
                {
                    tidy.Append(' ');
                }

                tidy.Append(letters[..rune.EncodeToUtf16(letters)]);
                spaceIsDue = false;
            }
        }

        return tidy.ToString().Normalize(form);
    }

    /// <summary>
    /// Byte-order marks, non-characters, the zero-width space, marks of direction and the soft hyphen.
    /// </summary>
    private static bool IsInvisible(Rune rune) =>
        rune.Value is 0xFEFF or 0xFFFE or 0xFFFF or 0x200B or 0x200E or 0x200F or 0xAD;

    // A comma before exactly three digits may group thousands, so "1,000" is left alone.
    [GeneratedRegex(@"^(?<whole>-?[0-9]+)(\.|,(?![0-9]{3}$))(?<fraction>[0-9]+)$")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+")]
    private static partial Regex Word();
}
