// Makes a virtual environment from files of requirements/, once for each content, and prints its Python.
//   node scripts/python-environment.js spark dataframes
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { execFileSync } from 'node:child_process'
import { fail, inCheckout, run } from './checkout.js'
import { findOnPath } from './find-programs.js'

const CACHE = path.resolve(process.env.TARN_PYTHON_CACHE ?? inCheckout('.cache/python'))
const MAVEN = process.env.TARN_MAVEN_URL ?? 'https://repo.maven.apache.org/maven2'
/** To pip, a comment: `# jar GROUP:ARTIFACT:VERSION SHA256`. */
const JAR = /^# jar (\S+):(\S+):(\S+) ([0-9a-f]{64})\r?$/gm

const sha256 = (content) => createHash('sha256').update(content).digest('hex')

/** Standard output is kept for the answer. */
const runAside = (command) => run(command, { stdio: ['ignore', 2, 2] })

async function download(url, checksum) {
  const response = await fetch(url).catch((error) => fail(`${url} is out of reach: ${error.cause ?? error}`))
  if (!response.ok) fail(`${url} answered with status ${response.status}.`)
  const content = Buffer.from(await response.arrayBuffer())
  if (sha256(content) !== checksum) fail(`${url} does not have the SHA-256 that requirements/ gives for it.`)
  return content
}

/** Beside Spark's own jars, where every session finds them without a network. */
async function installJars(python, pins) {
  for (const [, group, artifact, version, checksum] of pins.matchAll(JAR)) {
    const name = `${artifact}-${version}.jar`
    const content = await download([MAVEN, ...group.split('.'), artifact, version, name].join('/'), checksum)
    const findPackages = 'import sysconfig; print(sysconfig.get_path("purelib"))'
    const packages = execFileSync(python, ['-c', findPackages], { encoding: 'utf8' }).trim()
    writeFileSync(path.join(packages, 'pyspark', 'jars', name), content)
  }
}

const names = process.argv.slice(2).sort()
if (names.length === 0) fail('Name one or more files of requirements/, without .txt.')
const files = names.map((name) => inCheckout('requirements', `${name}.txt`))
for (const file of files) if (!existsSync(file)) fail(`${file} does not exist.`)

const pins = files.map((file) => readFileSync(file, 'utf8')).join('\n')
const folder = path.join(CACHE, `${names.join('-')}-${sha256(pins).slice(0, 12)}`)
const python = path.join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python')
const finished = path.join(folder, 'finished')

if (!existsSync(finished) || !existsSync(python)) {
  console.error(`Installing Python packages into ${folder}…`)
  const host = findOnPath(['python3', 'python']) ?? fail('This needs Python 3.11 or later on the PATH.')
  if (!runAside([host, '-m', 'venv', '--clear', folder])) fail('Python could not make a virtual environment.')
  if (!runAside([python, '-m', 'pip', 'install', '--quiet', ...files.flatMap((file) => ['-r', file])]))
    fail('pip install failed.')
  await installJars(python, pins)
  writeFileSync(finished, '')
}
console.log(python)
