# GitHub does not document that a new tag moves a repository. This fails when it no longer does.
#
# To switch it on, make a repository named gitpins-probe with one commit, and store a token with
# Contents: write on that repository alone as the secret PROBE_TOKEN. For one with another name, or
# in an organization, set the variable PROBE_REPOSITORY to OWNER/NAME.
#
# In a public repository, GitHub switches a schedule off after 60 days without activity.
name: Probe

on:
  schedule:
    - cron: "43 5 * * 2"
  workflow_dispatch:

permissions: {}

concurrency: probe

jobs:
  # A job's `if` cannot read secrets. With this, a probe that did not run shows as skipped.
  secret:
    runs-on: ubuntu-latest
    timeout-minutes: 1
    outputs:
      is-set: ${{ steps.look.outputs.is-set }}
    steps:
      - id: look
        env:
          IS_SET: ${{ secrets.PROBE_TOKEN != '' }}
        run: echo "is-set=$IS_SET" >>"$GITHUB_OUTPUT"

  probe:
    needs: secret
    if: needs.secret.outputs.is-set == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci --ignore-scripts && npm run build
      # With exec, a cancellation reaches Node, which deletes its ref before it stops.
      - run: exec node dist/cli.js doctor --probe "$SCRATCH"
        env:
          GITHUB_TOKEN: ${{ secrets.PROBE_TOKEN }}
          SCRATCH: ${{ vars.PROBE_REPOSITORY || 'gitpins-probe' }}
