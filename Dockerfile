FROM maven:3.9-eclipse-temurin-25 AS build
# The web UI is built with Node.js.
COPY --from=node:22-slim /usr/local/bin/node /usr/local/bin/
COPY --from=node:22-slim /usr/local/lib/node_modules/npm /opt/npm
RUN ln -s /opt/npm/bin/npm-cli.js /usr/local/bin/npm
WORKDIR /source
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dmaven.test.skip package

FROM eclipse-temurin:25-jre
COPY --from=build /source/cordwood /source/server/target/cordwood.jar /opt/cordwood/
# Away from the sources, "build" only records the classes and profiles that make a start fast.
RUN /opt/cordwood/cordwood build && install -d -o 10001 -g 10001 /data
USER 10001:10001
# The data folder is then /data/cordwood-data for every command.
WORKDIR /data
VOLUME /data
ENV CORDWOOD_DEFAULT_ADDRESS=:9428
EXPOSE 9428
# This needs only bash. A server that speaks TLS or has a path prefix needs its own check.
HEALTHCHECK --interval=15s --timeout=5s --start-period=1m \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/9428 && printf 'GET /health HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q ' 200 ' <&3"]
# The launcher replaces itself with java, which so gets SIGTERM.
ENTRYPOINT ["/opt/cordwood/cordwood"]
