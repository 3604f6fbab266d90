import { resolve } from 'node:path'
import tailwindcss from '@tailwindcss/vite'
import react from '@vitejs/plugin-react'
import { build, type Plugin, type ResolvedConfig } from 'vite'

/** Once the window's page is built, bundles the viewer of exported dashboards as one script and one style sheet. */
export function reportViewer(alias: Record<string, string>): Plugin {
  let page: ResolvedConfig
  return {
    name: 'report-viewer',
    apply: 'build',
    configResolved: (config) => void (page = config),
    async writeBundle() {
      await build({
        configFile: false,
        root: page.root,
        logLevel: page.logLevel,
        resolve: { alias },
        plugins: [react(), tailwindcss()],
        define: { 'process.env.NODE_ENV': '"production"' },
        build: {
          target: ['chrome111', 'firefox128', 'safari16.4'],
          outDir: resolve(page.root, page.build.outDir, 'report'),
          emptyOutDir: false,
          lib: {
            entry: 'report/main.tsx',
            formats: ['iife'],
            name: 'report',
            fileName: () => 'report.js',
            cssFileName: 'report',
          },
        },
      })
    },
  }
}
