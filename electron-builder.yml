appId: app.tarn.desktop
artifactName: tarn-${version}-${os}-${arch}.${ext}
icon: src/renderer/ui/logo.svg
publish: null

files:
  - out/{main,preload,renderer}/**
  - resources/**
  - LICENSE
  - '!**/{__pycache__,.*_cache}{,/**}'
  # Electron brings its own Node. The npm package serves only the command line.
  - '!**/node_modules/node-{bin-darwin,darwin,linux,win}-*{,/**}'
  - '!**/node_modules/better-sqlite3/{build,deps,src}{,/**}'

# The system's loader and Python cannot read inside an asar. libduckdb must lie beside duckdb.node.
asarUnpack:
  - resources/**
  - '**/node_modules/@duckdb/node-bindings-*/**'
  - '**/node_modules/better-sqlite3/prebuilds/**'

# Both native modules come prebuilt for Node-API, which Electron shares with Node.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Setting fuses breaks Electron's own signature, and Apple silicon runs nothing without one.
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, tar.gz]
  category: Development
  executableName: tarn
# Left unset, the AppImage's menu entry would always pass --no-sandbox.
appImage:
  executableArgs: []
mac:
  minimumSystemVersion: '13.0'
  target: dmg
  category: public.app-category.developer-tools
win:
  target: nsis
