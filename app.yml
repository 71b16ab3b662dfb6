# The manifest from which `npm start` registers the GitHub App. The URLs are added then, and a
# suffix that makes the name a free one.
name: gitpins
description: Keeps your repositories in the order you chose.
# Only you can install it. Make it public in the settings of the app to serve other accounts.
public: false
default_permissions:
  # To read the config, and to create and delete the ref that moves a repository.
  contents: write
  # To report beside the config file, and to keep the repair log there.
  checks: write
  metadata: read
# Every app also gets the installation events.
default_events:
  - push
  - repository
  - check_run
  - check_suite
