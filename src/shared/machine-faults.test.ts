import { expect, it } from 'vitest'
import { toProblem } from './errors'

const windowsPath = (length: number) => 'C:\\temp\\tarn-scratch-1-abcdef\\'.padEnd(length, 'a')

it.each([
  [`IO Error: No files found that match the pattern "${windowsPath(260)}"`, 260],
  [`IO Error: Failed to create directory "${windowsPath(248)}": The path was not found.`, 248],
  [
    JSON.stringify({ exception_type: 'IO', exception_message: `Cannot open file "${windowsPath(280)}": No` }),
    280,
  ],
])('names the length of a path that DuckDB cannot open on Windows (%#)', (message, length) => {
  expect(toProblem(new Error(message)).message).toBe(
    `${windowsPath(length)} has ${length} characters, which is more than DuckDB can open on Windows.`,
  )
})

it.each([windowsPath(259), 'C:\\'.padEnd(300, 'lake\\'), '/lake/'.padEnd(300, 'a')])(
  'does not blame the length of another path (%#)',
  (file) => {
    const message = `IO Error: No files found that match the pattern "${file}"`
    expect(toProblem(new Error(message))).toEqual({ message })
  },
)

it('names a partition whose folder Windows cannot have', () => {
  const name = 'note='.padEnd(256, 'a')
  expect(toProblem(new Error(`IO Error: Failed to create directory "C:\\lake\\${name}": No`)).message).toBe(
    `The name ${name} has 256 characters, and Windows allows 255.`,
  )
})
