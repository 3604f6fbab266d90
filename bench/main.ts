import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { Argument, Command, InvalidArgumentError } from 'commander'
import { CASES } from './cases'
import { PEERS, type Peer, type Settings } from './harness/case'
import { describeMachine, reportTargets, type Target } from './harness/report'

function parseRuns(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Use a whole number from 1 up.')
  return Number(text)
}

function parseScale(text: string): number {
  const scale = Number(text)
  if (!(scale > 0 && Number.isFinite(scale))) throw new InvalidArgumentError('Use a number above 0.')
  return scale
}

function parsePeers(text: string): Peer[] {
  if (text === 'none') return []
  const names = text.split(',')
  const peers = PEERS.filter((peer) => names.includes(peer))
  if (peers.length < new Set(names).size)
    throw new InvalidArgumentError(`Choose among ${PEERS.join(', ')}, or write none.`)
  return peers
}

const program = new Command('npm run bench --')
  .addArgument(new Argument('[CASE...]', 'all, unless named').choices(Object.keys(CASES)))
  .option('--runs <N>', 'runs of each contender, of which the median counts', parseRuns, 3)
  .option('--scale <F>', "the input's size, where 1 is the size that the targets are for", parseScale, 1)
  .option('--peers <A,B>', 'the peers to run, or none', parsePeers, [...PEERS])
  .parse()
const options = program.opts<Omit<Settings, 'folder'>>()

console.log(describeMachine())
const targets: Target[] = []
for (const [name, run] of Object.entries(CASES)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue
  console.log(`\n== ${name}`)
  const folder = await mkdtemp(path.join(tmpdir(), 'tarn-bench-'))
  try {
    targets.push(...(await run({ ...options, folder })))
  } catch (error) {
    // The other cases took minutes, so their figures are still printed.
    console.error(`${name} failed:`, error)
    process.exitCode = 1
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
reportTargets(targets, options.scale)
