using Scorecards.Core.Basics;

namespace Scorecards.Core.Formulas;

/// <summary>A pattern in which % stands for any run of characters, and _ for any one. Letter case is ignored.</summary>
internal sealed class LikePattern(string pattern)
{
    private readonly int[] _pattern = Characters(pattern);

    /// <summary>On a mismatch only the latest % takes more of the text, so no pattern takes exponential time.</summary>
    public bool Matches(string text)
    {
        var characters = Characters(text);
        var inText = 0;
        var inPattern = 0;
        int? afterWildcard = null;
        var wildcardEnd = 0;
        while (inText < characters.Length)
        {
            var wanted = inPattern < _pattern.Length ? _pattern[inPattern] : -1;
            if (wanted == '%')
            {
                inPattern++;
                afterWildcard = inPattern;
                wildcardEnd = inText;
            }
            else if (wanted == '_' || wanted == characters[inText])
            {
                inPattern++;
                inText++;
            }
            else if (afterWildcard is { } resumed)
            {
                wildcardEnd++;
                inText = wildcardEnd;
                inPattern = resumed;
            }
            else
            {
                return false;
            }
        }

        return !_pattern.AsSpan(inPattern).ContainsAnyExcept('%');
    }

    private static int[] Characters(string text)
    {
        var key = TextKey.OfName(text);
        var characters = new int[key.Length];
        var count = 0;
        foreach (var rune in key.EnumerateRunes())
        {
            characters[count++] = rune.Value;
        }

        return count == key.Length ? characters : characters[..count];
    }
}
