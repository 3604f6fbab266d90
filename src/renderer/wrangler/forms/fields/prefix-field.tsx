import type { ReactNode } from 'react'
import { TextField } from '../../../ui/text-field'

interface Props {
  value: string
  onChange: (prefix: string) => void
}

export function PrefixField(props: Props): ReactNode {
  return <TextField label="Prefix of the new names" placeholder="None" {...props} />
}
