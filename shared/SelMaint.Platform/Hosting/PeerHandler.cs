namespace SelMaint.Platform.Hosting;

internal static class PeerHandler
{
    /// <summary>Connects straight to a process of this installation, and adds nothing to a request.</summary>
    public static SocketsHttpHandler For(ServerSettings settings, TimeSpan connectTimeout) =>
        new()
        {
            ConnectTimeout = connectTimeout,
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            SslOptions =
            {
                RemoteCertificateValidationCallback = settings.Access.Certificate is { } own
                    ? (_, peer, _, errors) => own.TrustsPeer(peer, errors)
                    : null,
            },

            // The handler would name a span of its own as the parent, and that one is not exported.
            ActivityHeadersPropagator = null,
        };
}
