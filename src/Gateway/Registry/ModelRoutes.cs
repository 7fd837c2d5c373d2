using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Scorecards.Gateway;

internal sealed record Published(string Name, int Version, int Champion);

internal sealed record VersionChoice(int Version);

internal sealed record ModelDetails(string Name, int Champion, ModelVersion[] Versions, int? Challenger = null);

internal static class ModelRoutes
{
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static void Map(RouteGroupBuilder api)
    {
        var models = api.MapGroup("/models").RequireAuthorization(Roles.Model).WithTags("Models");
        models.MapGet("", (ClusterCalls cluster) => cluster.CallAsync((IModelRegistry registry) => registry.ListAsync())).WithSummary("Lists the models.");
        models.MapGet("/{name}", DetailsAsync).WithSummary("A model's champion, challenger and versions.");
        models.MapPost("/{name}/versions", PublishAsync).Reads("application/json", "A model.json.").WithSummary("Publishes the next version. The first becomes the champion.");
        models.MapGet("/{name}/versions/{version:int}", async (string name, int version, ClusterCalls cluster) =>
            TypedResults.Text(await cluster.CallAsync((IModelRegistry registry) => registry.ReadAsync(name, version)), "application/json")).WithSummary("The model.json, as it was published.");
        models.MapPut("/{name}/champion", (string name, VersionChoice choice, HttpContext context) =>
            ChangeAsync(context, (registry, change) => registry.PromoteAsync(name, choice.Version, change))).WithSummary("Makes a version the champion.");
        models.MapPost("/{name}/rollback", (string name, HttpContext context) =>
            ChangeAsync(context, (registry, change) => registry.RollBackAsync(name, change))).WithSummary("Undoes the latest promotion.");
        models.MapPut("/{name}/challenger", (string name, VersionChoice choice, HttpContext context) =>
            ChangeAsync(context, (registry, change) => registry.ChallengeAsync(name, choice.Version, change))).WithSummary("Scores a version in the champion's shadow.");
        models.MapDelete("/{name}/challenger", (string name, HttpContext context) =>
            ChangeAsync(context, (registry, change) => registry.ChallengeAsync(name, null, change))).WithSummary("Ends the challenge.");
        models.MapGet("/{name}/shadow", ShadowAsync).WithSummary("Compares each champion with its challengers, on the applicants that both scored.");
        models.MapGet("/{name}/audit", async (string name, long? before, int? limit, ClusterCalls cluster) =>
        {
            await StateAsync(name, cluster);
            return await AdministrationRoutes.AuditAsync(ModelName.Subject(name), before, limit, cluster);
        }).WithSummary("Who changed the model, newest first.");
    }

    private static Task<ModelState> StateAsync(string name, ClusterCalls cluster) => cluster.CallAsync((IModelRegistry registry) => registry.StateAsync(name));

    private static async Task<ModelDetails> DetailsAsync(string name, ClusterCalls cluster)
    {
        var state = await StateAsync(name, cluster);
        return new ModelDetails(name, state.Champion, await cluster.CallAsync((IModelRegistry registry) => registry.VersionsAsync(name)), state.Challenger);
    }

    private static async Task<ShadowComparison[]> ShadowAsync(string name, ClusterCalls cluster)
    {
        await StateAsync(name, cluster);
        return Array.ConvertAll(await cluster.CallAsync((IDecisionLog log) => log.ShadowAsync(name)), ShadowComparison.Of);
    }

    private static async Task<Created<Published>> PublishAsync(string name, HttpContext context, ServedModels served)
    {
        ModelName.Checked(name);
        string json;
        try
        {
            using var body = new StreamReader(context.Request.Body, StrictUtf8);
            json = await body.ReadToEndAsync(context.RequestAborted);
        }
        catch (DecoderFallbackException)
        {
            throw new BadInputException("The body is not UTF-8 text. Send the model.json that `train` wrote.");
        }

        var version = await ChangeAsync(context, (registry, change) => registry.PublishAsync(name, json, change));
        return TypedResults.Created($"/v1/models/{name}/versions/{version}", new Published(name, version, (await served.FindAsync(name)).Champion.Version));
    }

    /// <summary>This gateway scores with the change before it replies.</summary>
    private static async Task<T> ChangeAsync<T>(HttpContext context, Func<IModelRegistry, Change, Task<T>> apply)
    {
        var change = context.Change();
        var result = await context.RequestServices.GetRequiredService<ClusterCalls>().CallAsync((IModelRegistry registry) => apply(registry, change));
        await context.RequestServices.GetRequiredService<ServedModels>().CatchUpAsync();
        return result;
    }
}
