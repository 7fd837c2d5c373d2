using Microsoft.AspNetCore.Http.HttpResults;

namespace Scorecards.Gateway;

/// <param name="Previous">The version that a rollback would restore.</param>
internal sealed record ModelDetails(
    string Name,
    int Champion,
    ModelVersion[] Versions,
    int? Challenger = null,
    int? Previous = null,
    bool RequiresApproval = false
);

internal static class ModelRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var models = api.MapGroup("/models").RequireAuthorization(Roles.ModelOrApprove).WithTags("Models");
        models
            .MapGet("", (ClusterCalls cluster) => cluster.CallAsync((IModelRegistry registry) => registry.ListAsync()))
            .WithSummary("Lists the models.");
        models.MapGet("/{name}", DetailsAsync).WithSummary("A model's champion, challenger and versions.");
        models.MapGet("/{name}/versions/{version:int}", ReadAsync).WithSummary("The model.json, as it was published.");
        ChangeRoutes.Map(api.MapGroup("/models").RequireAuthorization(Roles.Model).WithTags("Models"));
        models
            .MapGet("/{name}/shadow", ShadowAsync)
            .WithSummary("Compares each champion with its challengers, on the applicants that both scored.");
        models.MapGet("/{name}/audit", AuditAsync).WithSummary("Who changed the model, newest first.");
    }

    private static async Task<ContentHttpResult> ReadAsync(string name, int version, ClusterCalls cluster)
    {
        var json = await cluster.CallAsync((IModelRegistry registry) => registry.ReadAsync(name, version));
        return TypedResults.Text(json, "application/json");
    }

    private static async Task<AuditEntry[]> AuditAsync(string name, long? before, int? limit, ClusterCalls cluster)
    {
        await StateAsync(name, cluster);
        return await AdministrationRoutes.AuditAsync(ModelName.Subject(name), before, limit, cluster);
    }

    private static Task<ModelState> StateAsync(string name, ClusterCalls cluster) =>
        cluster.CallAsync((IModelRegistry registry) => registry.StateAsync(name));

    private static async Task<ModelDetails> DetailsAsync(string name, ClusterCalls cluster, ServerSettings settings)
    {
        var state = await StateAsync(name, cluster);
        var previous = await cluster.CallAsync((IModelRegistry registry) => registry.PreviousAsync(name));
        var versions = await cluster.CallAsync((IModelRegistry registry) => registry.VersionsAsync(name));
        var requiresApproval =
            settings.Registry.RequireApproval
            || await cluster.CallAsync((IVersionReview review) => review.IsRequiredAsync());
        return new ModelDetails(name, state.Champion, versions, state.Challenger, previous, requiresApproval);
    }

    private static async Task<ShadowComparison[]> ShadowAsync(string name, ClusterCalls cluster)
    {
        await StateAsync(name, cluster);
        var sums = await cluster.CallAsync((IDecisionLog log) => log.ShadowAsync(name));
        return Array.ConvertAll(sums, ShadowComparison.Of);
    }
}
