// Runs test/spark, whose fixtures start and stop the cluster. Arguments go to pytest.
import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { fail, pinnedNode, prepareCheckout, pythonEnvironment, run } from './checkout.js'

function requireJava() {
  const java = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin', 'java') : 'java'
  const { stderr } = spawnSync(java, ['-version'], { encoding: 'utf8' })
  const major = Number(/version "(\d+)/.exec(stderr ?? '')?.[1] ?? 0)
  if (major < 17) fail('Spark needs Java 17 or later. Put it on the PATH, or set JAVA_HOME.')
}

requireJava()
prepareCheckout()
const python = pythonEnvironment('spark', 'dataframes', 'spark-tests')
const env = { ...process.env, TARN_TEST_NODE: pinnedNode() }
if (!run([python, '-m', 'pytest', ...process.argv.slice(2)], { env })) fail('The Spark tests failed.')
