import { fileStem } from '@shared/file-stem'
import { ImageDown } from 'lucide-react'
import type { ReactNode, RefObject } from 'react'
import { download } from '../export/download'
import { IconButton } from '../ui/icon-button'
import { Menu, MenuItem } from '../ui/menu'
import { toastError } from '../ui/toast-store'
import { standaloneSvg, type Picture } from './standalone-svg'

/** Sharp on a dense screen and in print. */
const PNG_SCALE = 2
/** Time enough for the browser to have read the picture. */
const KEEP_MS = 60_000

const encoders = {
  png: async ({ svg, width, height }: Picture): Promise<Blob> => {
    const image = new Image()
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`
    await image.decode()
    const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE)
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
    return canvas.convertToBlob()
  },
  svg: ({ svg }: Picture): Blob => new Blob([svg], { type: 'image/svg+xml' }),
}

interface Props {
  card: RefObject<HTMLElement | null>
  title: string
  disabled: boolean
}

export function SaveImageButton({ card, title, disabled }: Props): ReactNode {
  async function save(format: keyof typeof encoders): Promise<void> {
    if (!card.current) return
    const url = URL.createObjectURL(await encoders[format](standaloneSvg(card.current, title)))
    download(url, `${fileStem(title)}.${format}`)
    setTimeout(() => URL.revokeObjectURL(url), KEEP_MS)
  }
  return (
    <Menu trigger={<IconButton icon={ImageDown} label="Save as image" disabled={disabled} />}>
      <MenuItem onSelect={() => void save('png').catch(toastError)}>Save as PNG</MenuItem>
      <MenuItem onSelect={() => void save('svg').catch(toastError)}>Save as SVG</MenuItem>
    </Menu>
  )
}
