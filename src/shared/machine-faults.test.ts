import { expect, it } from 'vitest'
import { toProblem } from './errors'

const windowsPath = (length: number) => 'C:\\lake\\'.padEnd(length, 'a')

it.each([
  [`IO Error: No files found that match the pattern "${windowsPath(260)}"`, 260],
  [`IO Error: Failed to create directory "${windowsPath(248)}": The path was not found.`, 248],
  [
    JSON.stringify({ exception_type: 'IO', exception_message: `Cannot open file "${windowsPath(300)}": No` }),
    300,
  ],
])('names the length of a path that DuckDB cannot open on Windows (%#)', (message, length) => {
  expect(toProblem(new Error(message)).message).toBe(
    `${windowsPath(length)} has ${length} characters, which is more than DuckDB can open on Windows.`,
  )
})

it.each([windowsPath(259), '/lake/'.padEnd(300, 'a')])(
  'does not blame the length of another path (%#)',
  (file) => {
    const message = `IO Error: No files found that match the pattern "${file}"`
    expect(toProblem(new Error(message))).toEqual({ message })
  },
)
