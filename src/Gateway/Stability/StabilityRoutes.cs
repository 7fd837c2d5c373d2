using Microsoft.AspNetCore.Http.HttpResults;

namespace Scorecards.Gateway;

internal static class StabilityRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var stability = api.MapGroup("").RequireAuthorization(Roles.Model).WithTags("Stability");
        stability.MapGet("/models/{name}/stability", ReadAsync).WithSummary("PSI of the score and each characteristic, for month ends, the current month and online applicants.");
        stability.MapPost($"/jobs/{MonitorRequest.Kind}", SubmitAsync).WithSummary("Submits the monitoring of data sets against a model.");
    }

    private static async Task<StabilityReading[]> ReadAsync(string name, ClusterCalls cluster)
    {
        await cluster.CallAsync((IModelRegistry registry) => registry.StateAsync(name));
        return await cluster.RetryAsync(grains => grains.GetGrain<IStabilityWatch>(0).ReadAsync(name));
    }

    private static Task<Accepted<JobView>> SubmitAsync(MonitorRequest request, HttpContext context, JobDesk desk)
    {
        ModelFile.Parse(request.ModelJson, "modelJson");
        return request.AlertPsi >= 0 ? desk.SubmitTableAsync(context, MonitorRequest.Kind, request) : throw new BadInputException("`alertPsi` cannot be negative.");
    }
}
