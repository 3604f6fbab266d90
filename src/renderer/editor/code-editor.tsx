import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands'
import { bracketMatching } from '@codemirror/language'
import { setDiagnostics } from '@codemirror/lint'
import { Annotation, EditorState, type Extension } from '@codemirror/state'
import { EditorView, keymap, lineNumbers, placeholder as showPlaceholder } from '@codemirror/view'
import type { Problem } from '@shared/errors'
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react'
import { editorTheme } from './editor-theme'
import { problemRange } from './problem-range'

export interface EditorHandle {
  focus: () => void
  selection: () => { from: number; to: number }
  /** Puts the cursor at a line and column. */
  goTo: (line: number, column?: number) => void
}

export interface EditorProps {
  label: string
  value: string
  /** Without it, the text is read-only. */
  onChange?: (value: string) => void
  placeholder?: string
  /** Underlined, if it has a line. */
  problem?: Problem
  ref?: Ref<EditorHandle>
}

const fromParent = Annotation.define<boolean>()

const basics: Extension = [
  lineNumbers(),
  history(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false }),
  // Tab does not indent, so that the keyboard can leave the editor.
  keymap.of([
    { key: 'Tab', run: acceptCompletion },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...historyKeymap,
  ]),
  editorTheme,
]

/** Fills its parent. A change of `language`, `label` or `placeholder` starts it afresh. */
export function CodeEditor(props: EditorProps & { language: Extension }): ReactNode {
  const { label, value, onChange, placeholder = '', problem, language, ref } = props
  const parent = useRef<HTMLDivElement>(null)
  const editor = useRef<EditorView>(null)
  const currentValue = useEffectEvent(() => value)
  const onEdit = useEffectEvent((text: string) => onChange?.(text))
  const isReadOnly = !onChange

  useEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: currentValue(),
      extensions: [
        basics,
        language,
        EditorState.readOnly.of(isReadOnly),
        showPlaceholder(placeholder),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromParent)))
            onEdit(state.doc.toString())
        }),
      ],
    })
    view.dispatch({ selection: { anchor: view.state.doc.length } })
    editor.current = view
    return () => view.destroy()
  }, [language, label, placeholder, isReadOnly])

  useEffect(() => {
    const view = editor.current
    if (!view) return
    const insert = view.state.toText(value)
    if (insert.eq(view.state.doc)) return
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert },
      selection: { anchor: insert.length },
      annotations: [fromParent.of(true), isolateHistory.of('full')],
    })
  }, [value])

  useEffect(() => {
    const view = editor.current
    if (!view) return
    const marks = problem?.line
      ? [{ ...problemRange(view.state.doc, problem.line, problem.column), message: problem.message }]
      : []
    view.dispatch(
      setDiagnostics(
        view.state,
        marks.map((mark) => ({ ...mark, severity: 'error' })),
      ),
    )
  }, [problem])

  useImperativeHandle(
    ref,
    () => ({
      focus: () => editor.current?.focus(),
      selection: () => editor.current?.state.selection.main ?? { from: 0, to: 0 },
      goTo(line, column) {
        const view = editor.current
        view?.dispatch({
          selection: { anchor: problemRange(view.state.doc, line, column).from },
          scrollIntoView: true,
        })
        view?.focus()
      },
    }),
    [],
  )

  return <div ref={parent} className="h-full min-h-0 bg-raised" />
}
