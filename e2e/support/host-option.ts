/** Where a project's specs run. The configuration imports this, and is checked without the DOM's types. */
export interface HostOption {
  host: 'browser' | 'electron'
}
