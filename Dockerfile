# In place of the two below: any image with Node 20.20 or later, npm and a user with the id 1000.
ARG BASE

# Written out, because Dependabot does not read an ARG. What ships is all JavaScript, so it is built
# on the builder's own processor, and an image for another needs no emulator.
FROM --platform=$BUILDPLATFORM docker.io/library/node:24-slim AS builder
FROM docker.io/library/node:24-slim AS runner

FROM ${BASE:-builder} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build \
    && rm -r dist/lambda dist/hosts/lambda \
    && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM ${BASE:-runner}
# In production there is no set-up page, whose credentials would be lost with the container.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
# Not through npm, so that SIGTERM reaches the server and a touch in hand is finished.
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve"]
