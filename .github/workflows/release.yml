name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  binaries:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npm run check
      - run: npm test
      - name: Build a binary for each target
        run: npm run compile -- all
      - name: Try the one that runs here
        run: dist/deno/mkvx-x86_64-unknown-linux-gnu extract fixtures/sample.mkv -o out/
      - name: Write the checksums
        working-directory: dist/deno
        run: sha256sum mkvx-* > SHA256SUMS
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/deno/* --draft --generate-notes
