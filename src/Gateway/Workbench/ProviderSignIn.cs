using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Scorecards.Gateway;

/// <summary>Sign-in through the lender's identity provider: the authorization code flow with PKCE, ending in one of our sessions.</summary>
internal static class ProviderSignIn
{
    public const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    private const string CallbackPath = "/workbench/signed-in";

    public static void AddTo(Server server)
    {
        var (jwt, signIn) = (server.Settings.Jwt, server.Settings.SignIn);
        if (signIn.ClientId is null)
        {
            return;
        }

        // These keys seal a sign-in that is under way, which may end at another gateway. They make no session.
        server.Services.AddDataProtection().SetApplicationName("scorecards").PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(server.Data.Root, "_state", "sign-in")));
        new AuthenticationBuilder(server.Services).AddOpenIdConnect(options =>
        {
            (options.Authority, options.ClientId, options.ClientSecret) = (jwt.Authority, signIn.ClientId, signIn.ClientSecret);
            (options.ResponseType, options.ResponseMode, options.CallbackPath) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query, CallbackPath);
            (options.RequireHttpsMetadata, options.MapInboundClaims) = (!new Uri(jwt.Authority!).IsLoopback, false);
            (options.SignedOutCallbackPath, options.RemoteSignOutPath) = (PathString.Empty, PathString.Empty);
            foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
            {
                (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, new Uri(signIn.Url!).Scheme == "https" ? CookieSecurePolicy.Always : CookieSecurePolicy.None);
            }

            options.Events.OnRedirectToIdentityProvider = redirect =>
            {
                // Behind an ingress the request's own address is not the one that the browser knows.
                redirect.ProtocolMessage.RedirectUri = signIn.Url!.TrimEnd('/') + CallbackPath;
                return Task.CompletedTask;
            };
            options.Events.OnTicketReceived = ticket => AdmitAsync(ticket, jwt.RolesClaim);
            options.Events.OnRemoteFailure = failure =>
            {
                Fail(failure.HttpContext, failure.Failure);
                failure.HandleResponse();
                return Task.CompletedTask;
            };
        });
    }

    public static async Task BeginAsync(HttpContext context, ServerSettings settings)
    {
        if (settings.SignIn.ClientId is null)
        {
            throw new RefusedException(Refusal.NotFound, "No identity provider is set up. Sign in with a key, or set Scorecards:SignIn:ClientId.");
        }

        try
        {
            await context.ChallengeAsync(Scheme, new AuthenticationProperties { RedirectUri = "/" });
        }
        catch (InvalidOperationException unreachable)
        {
            Fail(context, unreachable);
        }
    }

    private static async Task AdmitAsync(TicketReceivedContext ticket, string rolesClaim)
    {
        string[] roles = [.. ticket.Principal!.FindAll(rolesClaim).Select(claim => claim.Value).Intersect(Roles.All)];
        if (roles.Length > 0)
        {
            var session = new BrowserSession(KeyHash: null, ticket.Principal.FindFirst("sub")!.Value, roles);
            await ticket.HttpContext.RequestServices.GetRequiredService<Sessions>().OpenAsync(ticket.HttpContext, session);
        }

        ticket.Response.Redirect(roles.Length > 0 ? "/" : "/#/?sign-in=no-role");
        ticket.HandleResponse();
    }

    private static void Fail(HttpContext context, Exception? fault)
    {
        context.RequestServices.GetRequiredService<ILogger<Server>>().Advise($"A sign-in through the identity provider failed: {Wording.Printable(fault?.Message ?? "")}");
        context.Response.Redirect("/#/?sign-in=failed");
    }
}
