name: gitpins
description: Keeps your repositories in the order you wrote in .github/gitpins.yml.
branding:
  icon: list
  color: blue

inputs:
  token:
    description: >-
      A token that can write to the contents of the pinned repositories and read the config.
      The workflow's own token cannot.
    required: true
  config:
    description: A file in the workspace, to use in place of the account's own config.
    required: false
  account:
    description: The user or organization whose repositories are ordered.
    required: false
    default: ${{ github.repository_owner }}
  dry-run:
    description: With true, only reports what a repair would do.
    required: false
    default: "false"

outputs:
  outcome:
    description: How the run ended, such as in-order, repaired or invalid-config.
    value: ${{ steps.repair.outputs.outcome || 'failed' }}

# The runner's own Node is used, because setup-node would change it for the caller's later steps.
runs:
  using: composite
  steps:
    # In a folder of its own, so that no file of the caller's is read or changed, and with no token.
    - name: Install gitpins
      shell: bash
      run: |
        mkdir -p "$RUNNER_TEMP/gitpins"
        cd "$RUNNER_TEMP/gitpins"
        if ! node "$GITHUB_ACTION_PATH/scripts/action-package.js" >package.json; then
          echo "::error::gitpins needs Node 20.20, 22 or later. Add an actions/setup-node step before it."
          exit 1
        fi
        cp "$GITHUB_ACTION_PATH/package-lock.json" .
        npm ci --ignore-scripts --include=optional --no-audit --no-fund
        node_modules/.bin/esbuild "$GITHUB_ACTION_PATH/src/hosts/action.ts" --outfile=action.js \
          --bundle --packages=external --platform=node --format=esm --log-level=error

    # With exec, a cancellation reaches Node, which finishes the touch in hand.
    - name: Put the repositories in order
      id: repair
      shell: bash
      env:
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_ACCOUNT: ${{ inputs.account }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
      run: exec node "$RUNNER_TEMP/gitpins/action.js"
