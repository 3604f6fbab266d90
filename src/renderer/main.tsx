import { QueryClientProvider } from '@tanstack/react-query'
import { Tooltip } from 'radix-ui'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { bridge } from './api/bridge'
import { applyEvent, createQueryClient, refreshListings } from './api/cache'
import { App } from './app/app'
import { openRequestedFolder } from './app/requested-folder'
import './styles.css'
import { ErrorBoundary } from './ui/error-boundary'
import { Toasts } from './ui/toasts'

const client = createQueryClient()
bridge.subscribe((event) => applyEvent(client, event))
bridge.subscribe(openRequestedFolder)
window.addEventListener('focus', () => refreshListings(client))

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={client}>
      <Tooltip.Provider delayDuration={400}>
        <ErrorBoundary>
          <App />
        </ErrorBoundary>
        <Toasts />
      </Tooltip.Provider>
    </QueryClientProvider>
  </StrictMode>,
)

// The desktop app reads this to tell a page that runs from a blank one.
document.documentElement.dataset.started = 'true'
