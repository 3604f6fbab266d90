import { useEffect, useEffectEvent } from 'react'

const drops = new EventTarget()

/** Hands the files to the converter if all of them are notebooks, and says whether it did. */
export function offerNotebooks(files: File[]): boolean {
  const areNotebooks = files.every(({ name }) => /\.(ipynb|py|sql)$/i.test(name))
  if (areNotebooks) drops.dispatchEvent(new CustomEvent('drop', { detail: files }))
  return areNotebooks
}

export function useDroppedNotebooks(handler: (files: File[]) => void): void {
  const onDrop = useEffectEvent(handler)
  useEffect(() => {
    const listener = (event: Event): void => onDrop((event as CustomEvent<File[]>).detail)
    drops.addEventListener('drop', listener)
    return () => drops.removeEventListener('drop', listener)
  }, [])
}
