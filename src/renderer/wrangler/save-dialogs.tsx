import type { Column } from '@shared/columns'
import type { TableSettings } from '@shared/contract/sql'
import type { SavedRecipe } from '@shared/contract/wrangler'
import type { Recipe } from '@shared/wrangler/step-schema'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { call } from '../api/call'
import { useNavigate } from '../app/navigation'
import { SaveTableDialog } from '../save-table/save-table-dialog'
import { Dialog } from '../ui/dialog'
import { toast } from '../ui/toast-store'
import { useCarrying } from './use-carrying'

interface Props {
  recipe: Recipe
  columns: Column[]
  /** The table that the steps were opened from. */
  saved: SavedRecipe | undefined
  /** For a new table. */
  initial: Partial<TableSettings>
  onSaved: () => void
  onClose: () => void
}

/** Under another name, an opened table is saved as a copy. */
export function SaveStepsDialog({ recipe, columns, saved, initial, onSaved, onClose }: Props): ReactNode {
  const { isLoading, carry, keys, notice } = useCarrying(saved, recipe)
  const isSame = (table: TableSettings): boolean =>
    table.name === saved?.name && table.pipeline === saved.pipeline
  if (isLoading) return null

  async function save(table: TableSettings): Promise<SavedRecipe> {
    const result = await call('wrangler.save', {
      ...table,
      ...recipe,
      ...(isSame(table) && { revision: saved?.revision, carry }),
    })
    onSaved()
    return result
  }
  return (
    <SaveTableDialog
      initial={saved ? { ...settingsOf(saved), keys } : initial}
      offersRun
      notice={(table) => isSame(table) && notice}
      {...{ columns, save, onClose }}
    />
  )
}

/** Keeps the SQL in place of the steps. */
export function SaveSqlDialog(props: Props & { sql: string }): ReactNode {
  const { sql, columns, saved, initial, onSaved, onClose } = props
  if (saved) return <ConvertDialog {...props} saved={saved} />
  return (
    <SaveTableDialog
      title="Save as SQL"
      description="The table is defined by the SQL, which you can edit. The steps are not kept."
      initial={initial}
      offersRun
      columns={columns}
      save={async (table) => {
        const result = await call('sql.saveAsTable', { ...table, sql })
        onSaved()
        return result
      }}
      onClose={onClose}
    />
  )
}

function ConvertDialog({ recipe, saved, onSaved, onClose }: Props & { saved: SavedRecipe }): ReactNode {
  const navigate = useNavigate()
  const { name, pipeline } = saved
  const { isLoading, carry, keys, notice } = useCarrying(saved, recipe)
  const converting = useMutation({
    async mutationFn() {
      const { revision } = await call('wrangler.save', { ...saved, ...recipe, keys, carry })
      return call('wrangler.convertToSql', { name, pipeline, revision })
    },
    onSuccess({ file }) {
      toast(`Saved ${file}.`)
      onSaved()
      navigate({ screen: 'table', name, tab: 'definition' })
    },
  })
  return (
    <Dialog
      title="Use the SQL as the definition?"
      description={`${name} will be defined by a SQL file that you can edit.`}
      onClose={onClose}
      submit={{
        label: 'Replace the steps',
        danger: true,
        disabled: isLoading,
        busy: converting.isPending,
        error: converting.error,
        onSubmit: () => converting.mutate(),
      }}
    >
      <div className="space-y-4">
        <p>The steps are removed from the pipeline, and cannot be reopened afterwards.</p>
        {notice}
      </div>
    </Dialog>
  )
}

function settingsOf({ name, pipeline, layer, write, keys }: SavedRecipe): TableSettings {
  return { name, pipeline, layer, write, keys }
}
