/** The IPC channels between the preload and the main process. */
export const channels = { request: 'tarn:request', cancel: 'tarn:cancel', event: 'tarn:event' } as const

/** The routes of `tarn serve`. A request is posted as `{ name, input }`; events are lines of JSON. */
export const routes = {
  request: '/api/request',
  events: '/api/events',
  upload: '/api/upload',
  downloads: '/downloads/',
} as const

export const TOKEN_PARAMETER = 'token'
