version: "2"
linters:
  default: standard
  enable: [errorlint, gocognit, lll, misspell, revive, unconvert]
  settings:
    gocognit:
      min-complexity: 20
    lll:
      line-length: 120
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-same-issues: 0
  max-issues-per-linter: 0
