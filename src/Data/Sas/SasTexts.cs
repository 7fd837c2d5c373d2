using System.Buffers;
using System.Text;

namespace Scorecards.Data;

/// <summary>Decodes the texts of a SAS file. They are padded, and may be cut off in the middle of a letter.</summary>
internal sealed class SasTexts
{
    private const int Western = 1252;
    private const int Ascii = 20127;

    /// <summary>Each run of SAS's numbers for encodings: its first, and the code pages in order.</summary>
    private static readonly (int First, int[] CodePages)[] Runs =
    [
        (20, [65001]),
        // Files that claim ASCII or Latin-1 often hold the further letters of Windows, such as the euro sign.
        (28, [Western, Western, 28592, 28593, 28594, 28595, 28596, 28597, 28598, 28599]),
        (39, [874, 28605, 437, 850, 852, 857, 858, 862, 864, 865, 866, 869, 874]),
        (55, [720, 737, 775, 860, 863, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258]),
        (69, [10000, 10004, 10005, 10006, 10021]),
        (75, [10081, 10017]),
        (118, [950]),
        (123, [950]),
        (125, [936, 936]),
        (134, [51932]),
        (136, [949, 932, 932]),
        (140, [949, 949, 949]),
        (163, [10079]),
        (205, [54936]),
        (242, [28603]),
        (245, [10082, 10007, 10010]),
    ];

    private readonly Decoder _decoder;
    private char[] _letters = [];
    private byte[] _utf8 = [];

    public SasTexts(int codePage)
    {
        TextEncodings.RegisterCodePages();
        Encoding = Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        _decoder = Encoding.GetDecoder();
    }

    public Encoding Encoding { get; }

    /// <summary>Under an encoding that is not known only ASCII is read, so that no letter is guessed.</summary>
    public static int CodePageOf(int sasEncoding)
    {
        const int Unstated = 0;
        const int Any = 204;
        if (sasEncoding is Unstated or Any)
        {
            return Western;
        }

        var (first, codePages) = Array.FindLast(Runs, run => run.First <= sasEncoding);
        return codePages is not null && sasEncoding - first < codePages.Length ? codePages[sasEncoding - first] : Ascii;
    }

    /// <summary>Whether a text ends in part of a letter of UTF-8, which a Western accent also looks like.</summary>
    public static bool IsCutUtf8(ReadOnlySpan<byte> stored) =>
        Unpadded(stored) is [.., >= 0x80] text && Rune.DecodeLastFromUtf8(text, out _, out _) != OperationStatus.Done;

    /// <summary>The text as UTF-8, which is valid until the next call.</summary>
    /// <exception cref="DecoderFallbackException">The bytes are not text in this encoding.</exception>
    public ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> stored)
    {
        stored = Unpadded(stored);
        if (System.Text.Ascii.IsValid(stored))
        {
            return stored;
        }

        if (_letters.Length < Encoding.GetMaxCharCount(stored.Length))
        {
            _letters = new char[Encoding.GetMaxCharCount(stored.Length)];
            _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(_letters.Length)];
        }

        // Without a flush the decoder holds back the start of a letter that was cut off.
        _decoder.Reset();
        var letters = _letters.AsSpan(0, _decoder.GetChars(stored, _letters, flush: false));
        return _utf8.AsSpan(0, Encoding.UTF8.GetBytes(letters, _utf8));
    }

    /// <param name="place">The file, and where in it the text is.</param>
    public BadInputException NotValid(string place) =>
        new(
            $"{place}: the text is not valid in the encoding {Encoding.WebName}.\n"
                + "Name the table's true encoding with `--encoding`, such as windows-1252 or utf-8."
        );

    private static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> stored) =>
        stored[..(stored.LastIndexOfAnyExcept((byte)' ', (byte)0) + 1)];
}
