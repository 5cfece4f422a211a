version: "2"
linters:
  default: standard
  enable: [errorlint, gocognit, gocritic, misspell, revive, unconvert, unparam]
  settings:
    gocognit:
      min-complexity: 30
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [dialog, dialogs]
  exclusions:
    presets: [std-error-handling]
