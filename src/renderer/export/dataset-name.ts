import type { Dataset } from '@shared/contract/dataset'

/** What to call a file of these rows. */
export function datasetName(dataset: Dataset): string {
  switch (dataset.kind) {
    case 'table':
      return dataset.version === undefined ? dataset.name : `${dataset.name} v${dataset.version}`
    case 'wrangle':
      return `${dataset.from}_wrangled`
    case 'step-preview':
      return 'preview'
    case 'query':
      return 'result'
    case 'difference':
      return `${dataset.table} in v${dataset.version} not v${dataset.other}`
    case 'rejected':
    case 'violations':
      return `${dataset.table} ${dataset.kind}`
  }
}
