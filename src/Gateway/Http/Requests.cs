using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Scorecards.Gateway;

/// <summary>Reads what requests to many routes have in common.</summary>
internal static class Requests
{
    private const int UsualPage = 100;
    private const int LongestPage = 1000;
    private const int ChangeIdBytes = 16;

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    /// <summary>Reads a body whatever its Content-Type.</summary>
    public static async Task<string> BodyTextAsync(this HttpContext context, string remedy)
    {
        try
        {
            using var body = new StreamReader(context.Request.Body, StrictUtf8);
            return await body.ReadToEndAsync(context.RequestAborted);
        }
        catch (DecoderFallbackException)
        {
            throw new BadInputException($"The body is not UTF-8 text. {remedy}");
        }
    }

    /// <summary>
    /// With an Idempotency-Key header, the same caller's repeat of the same request is the same change.
    /// </summary>
    public static Change Change(this HttpContext context)
    {
        var actor = context.User.Actor();
        var request = context.Request;
        var registry = context.RequestServices.GetRequiredService<ServerSettings>().Registry;
        var change = Contracts.Change.By(actor) with { RequiresApproval = registry.RequireApproval };
        if (request.Headers["Idempotency-Key"] is not [{ Length: > 0 } key])
        {
            return change;
        }

        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{actor}\n{request.Method}\n{request.Path}\n{key}"));
        return change with { Id = Convert.ToHexStringLower(hash, 0, ChangeIdBytes) };
    }

    /// <summary>
    /// Routing leaves %2F as it is but decodes %25, so only the raw path tells a slash from the text "%2F".
    /// </summary>
    public static string[] RawParts(this HttpContext context, int most = int.MaxValue) =>
        context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/', most);

    /// <summary>Returns how many items a page of a list holds.</summary>
    public static int Page(int? limit)
    {
        if (limit is < 1 or > LongestPage)
        {
            throw new BadInputException($"`limit` must be from 1 to {LongestPage}.");
        }

        return limit ?? UsualPage;
    }
}
