import { Channel } from '../app/channel'

export const droppedNotebooks = new Channel<File[]>()

/** Hands the files to the converter if all of them are notebooks, and says whether it did. */
export function offerNotebooks(files: File[]): boolean {
  const areNotebooks = files.every(({ name }) => /\.(ipynb|py|sql)$/i.test(name))
  if (areNotebooks) droppedNotebooks.send(files)
  return areNotebooks
}
