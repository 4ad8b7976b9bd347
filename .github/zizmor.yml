rules:
  unpinned-uses:
    config:
      # GitHub's own actions follow their major version. Any other needs a commit.
      policies:
        actions/*: ref-pin
