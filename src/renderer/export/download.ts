/** Hands a file to the browser's downloads. The desktop asks where to save it. */
export function download(href: string, fileName: string): void {
  Object.assign(document.createElement('a'), { href, download: fileName }).click()
}
