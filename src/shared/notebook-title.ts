/** A notebook's name without the user's folders, on one line so that it cannot end a comment. */
export function notebookTitle(file: string): string {
  const path = file.replaceAll('\\', '/').replace(/\.Notebook\/notebook-content\.\w+$/, '')
  return path.slice(path.lastIndexOf('/') + 1).replace(/\p{Cc}|\p{Zl}|\p{Zp}/gu, ' ')
}
