# docs/docker.md describes this image. The embedded PostgreSQL needs glibc, so Alpine will not do.
ARG BASE=docker.io/library/node:24-bookworm-slim

FROM ${BASE} AS build
# Prisma's generator looks for OpenSSL, which slim images lack.
RUN apt-get update && apt-get install -y --no-install-recommends openssl
WORKDIR /source
COPY . .
# `npm pack` installs and builds. The lock file then gives the package the dependencies that were tested.
RUN npm pack --loglevel=warn \
  && mkdir /opt/herald \
  && tar -xzf herald-*.tgz -C /opt/herald --strip-components=1 \
  && cp package-lock.json /opt/herald \
  && cd /opt/herald \
  && npm pkg delete scripts.prepare \
  && npm ci --omit=dev --no-audit --no-fund

FROM ${BASE}
COPY --from=build /opt/herald /opt/herald
RUN ln -s /opt/herald/bin/herald.js /usr/local/bin/herald && install -d -o node -g node -m 700 /data
ENV HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=10s --start-period=2m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["herald"]
CMD ["start"]
