# One image for every role and every command. From the root of the checkout:
#   docker build -f deploy/Dockerfile --build-arg DOTNET_REGISTRY=<host> -t selmaint:1.0.0 .
# The .NET images have no short names. DOTNET_REGISTRY is Microsoft's container registry, or your mirror of it.
ARG DOTNET_REGISTRY

FROM ${DOTNET_REGISTRY}/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# ReadyToRun compiles ahead of time what every start would otherwise compile again.
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish services/SelMaint.Host -c Release -o /app --use-current-runtime --self-contained false \
    -p:PublishReadyToRun=true

FROM ${DOTNET_REGISTRY}/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY --chmod=755 deploy/healthcheck /usr/local/bin/healthcheck
RUN ln -s /app/selmaint /usr/local/bin/selmaint && install -d -o 1654 -g 1654 /data

# The base image's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /data
ENV SELMAINT_URLS=http://0.0.0.0:5080 MASSTRANSIT_USAGE_TELEMETRY=false
EXPOSE 5080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["healthcheck", "5080"]
ENTRYPOINT ["selmaint"]
CMD ["serve"]
