import { fail, pinnedNode, prepareCheckout, run, tool } from './checkout.js'

prepareCheckout()
if (!run(tool('vite', 'build', '-c', 'bench/vite.config.ts', '--ssr', 'bench/main.ts')))
  fail('The benchmark did not build.')
if (!run([pinnedNode(), '--expose-gc', 'out/bench/main.js', ...process.argv.slice(2)])) process.exitCode = 1
