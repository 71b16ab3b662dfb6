# Register the app first, so that .env holds its credentials: see docs/server.md.
services:
  gitpins:
    # To run a release, replace this line with `image: ghcr.io/OWNER/gitpins:VERSION`.
    build: .
    env_file: .env
    # These win over .env, whose values may be meant for a server outside a container.
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
    # gitpins speaks plain HTTP, so only a proxy with TLS on this machine should reach it.
    ports:
      - 127.0.0.1:3000:3000
    restart: unless-stopped
    # Finishing a touch can take all of the default ten seconds.
    stop_grace_period: 15s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
