import { Command } from 'commander'
import { installation } from './installation'

export function createProgram(signal: AbortSignal): Command {
  const program = new Command('tarn').version(installation.version).exitOverride()
  program
    .command('serve [dir]')
    .option('--port <number>', 'the port on 127.0.0.1', Number, 0)
    .action(async (folder: string | undefined, { port }: { port: number }) =>
      (await import('./commands/serve')).serve(folder, port, signal),
    )
  return program
}
