import { FileUp, SquareTerminal, Table2, WandSparkles, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { sendCommand } from '../app/commands'
import { useNavigate } from '../app/navigation'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Menu, MenuItem } from '../ui/menu'

export function EmptyPipeline({ name }: { name: string }): ReactNode {
  const navigate = useNavigate()
  const tables = useRequest('tables.list', {}).data?.filter(({ error }) => !error) ?? []
  return (
    <EmptyState
      icon={Workflow}
      title="No tables yet"
      action={
        <>
          <Button
            variant="primary"
            icon={SquareTerminal}
            onClick={() => navigate({ screen: 'definition', pipeline: name })}
          >
            Write SQL
          </Button>
          <Menu
            trigger={
              <Button icon={WandSparkles} disabled={tables.length === 0}>
                Wrangle a table
              </Button>
            }
          >
            <div className="max-h-64 overflow-y-auto">
              {tables.map((table) => (
                <MenuItem
                  key={table.name}
                  icon={Table2}
                  onSelect={() => navigate({ screen: 'wrangler', name: table.name, pipeline: name })}
                >
                  {table.name}
                </MenuItem>
              ))}
            </div>
          </Menu>
          <Button icon={FileUp} onClick={() => sendCommand('import-file')}>
            Import a file
          </Button>
        </>
      }
    >
      Write a SELECT, or wrangle a table and save it into {name}. If the data is not in this folder yet,
      import it first.
    </EmptyState>
  )
}
