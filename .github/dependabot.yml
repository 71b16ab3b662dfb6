version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule:
      interval: weekly
    # A hijacked release is usually withdrawn within days.
    cooldown:
      default-days: 7
    groups:
      compatible:
        update-types: [minor, patch]
    ignore:
      # Later versions drop Node 20.
      - dependency-name: "@aws-sdk/*"
      # The types are those of the oldest Node that gitpins runs on.
      - dependency-name: "@types/node"
        update-types: ["version-update:semver-major"]
      # Its `latest` is an unrelated project.
      - dependency-name: emulate

  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: weekly
    groups:
      actions:
        patterns: ["*"]

  - package-ecosystem: docker
    directory: /
    schedule:
      interval: weekly
