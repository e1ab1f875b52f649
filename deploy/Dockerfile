# Build from the repository's root: docker build -f deploy/Dockerfile -t karmalane:1.0.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/KarmaLane.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /opt/karmalane
RUN ln -s /opt/karmalane/karmalane /usr/local/bin/karmalane \
    && install -d -o "$APP_UID" -g "$APP_UID" -m 700 /var/lib/karmalane
USER $APP_UID
ENV KARMALANE_URLS=http://0.0.0.0:8080 \
    KARMALANE_DATA=/var/lib/karmalane \
    KARMALANE_LOG_FORMAT=json
EXPOSE 8080
ENTRYPOINT ["karmalane"]
CMD ["serve"]
