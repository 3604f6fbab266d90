import { findOnPath } from './find-programs.js'

/** The command, under a virtual display where Linux has no other. */
export function withDisplay(command) {
  const isHeadless = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY
  const xvfb = isHeadless && findOnPath(['xvfb-run'])
  return xvfb ? [xvfb, '-a', '-s', '-screen 0 1600x1000x24', ...command] : command
}
