import { lexer, type MarkedToken, type Token, type Tokens } from 'marked'
import { createElement, Fragment, type ReactNode } from 'react'
import { anchorOf, type ManualPage, type ManualPlace, pages, pictures, resolveLink } from './manual'

interface Props {
  page: ManualPage
  onFollow: (place: ManualPlace) => void
}

/** Draws Markdown as elements, so that no HTML is ever parsed. */
export function PageView({ page, onFollow }: Props): ReactNode {
  const all = (tokens: Token[]): ReactNode =>
    tokens.map((token, index) => <Fragment key={index}>{draw(token as MarkedToken)}</Fragment>)

  const row = (cells: Tokens.TableCell[], key?: number): ReactNode => (
    <tr key={key}>
      {cells.map(({ header, align, tokens }, index) =>
        createElement(
          header ? 'th' : 'td',
          { key: index, style: { textAlign: align ?? 'left' } },
          all(tokens),
        ),
      )}
    </tr>
  )

  function link({ href, text, tokens }: Tokens.Link): ReactNode {
    const place = resolveLink(href, page.path)
    // The window opens nothing outside itself, so the address is there to be copied.
    if (!place)
      return text === href ? (
        href
      ) : (
        <>
          {all(tokens)} ({href})
        </>
      )
    if (pages.every(({ path }) => path !== place.path)) return <span title={place.path}>{all(tokens)}</span>
    return (
      <a
        href={href}
        onClick={(event) => {
          event.preventDefault()
          onFollow(place)
        }}
      >
        {all(tokens)}
      </a>
    )
  }

  function draw(token: MarkedToken): ReactNode {
    switch (token.type) {
      case 'heading':
        return createElement(`h${token.depth}`, { 'data-anchor': anchorOf(token.text) }, all(token.tokens))
      case 'paragraph':
        return <p>{all(token.tokens)}</p>
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
        return createElement(token.type, null, all(token.tokens))
      case 'list':
        return createElement(
          token.ordered ? 'ol' : 'ul',
          { start: token.start || undefined },
          token.items.map((item, index) => <li key={index}>{all(item.tokens)}</li>),
        )
      case 'table':
        return (
          <table>
            <thead>{row(token.header)}</thead>
            <tbody>{token.rows.map(row)}</tbody>
          </table>
        )
      case 'code':
        return <pre>{token.text}</pre>
      case 'codespan':
        return <code>{token.text}</code>
      case 'link':
        return link(token)
      case 'image':
        return <img alt={token.text} src={pictures.get(resolveLink(token.href, page.path)?.path ?? '')} />
      case 'text':
        return token.tokens ? all(token.tokens) : token.text
      case 'escape':
        return token.text
      default:
        return null
    }
  }

  return all(lexer(page.text))
}
