# Run .ci/release, which makes the files in .dist/extras and sets TCO_VERSION.
version: 2
project_name: tco
dist: .dist/release

snapshot:
  version_template: "{{ .Env.TCO_VERSION }}"

builds:
  - main: ./cmd/tco
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath, -buildvcs=true]
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    wrap_in_directory: true
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - docs
      - { src: .dist/extras/THIRD-PARTY-NOTICES.txt, dst: ., strip_parent: true }
      - { src: .dist/extras/tco.6.gz, dst: man, strip_parent: true }
      - { src: .dist/extras/completions/*, dst: completions, strip_parent: true }

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Arch }}"
    maintainer: Tco maintainers <maintainers@users.noreply.tco.example>
    section: games
    priority: optional
    description: |-
      Dutch relay signal-box panel in the terminal
      Work the trains at real posts on a live interlocking, take a course in
      the fault procedures, or test the interlocking with scripts.
    contents:
      - { src: .dist/extras/tco.6.gz, dst: /usr/share/man/man6/tco.6.gz }
      - { src: .dist/extras/completions/tco.bash, dst: /usr/share/bash-completion/completions/tco }
      - { src: .dist/extras/completions/tco.zsh, dst: /usr/share/zsh/vendor-completions/_tco }
      - { src: .dist/extras/completions/tco.fish, dst: /usr/share/fish/vendor_completions.d/tco.fish }
      - { src: README.md, dst: /usr/share/doc/tco/README.md }
      - { src: .dist/extras/THIRD-PARTY-NOTICES.txt, dst: /usr/share/doc/tco/THIRD-PARTY-NOTICES.txt }
      - { src: docs, dst: /usr/share/doc/tco/docs, type: tree }

checksum:
  name_template: checksums.txt

changelog:
  disable: true
