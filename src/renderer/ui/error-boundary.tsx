import { type Problem, toProblem } from '@shared/errors'
import { Component, type ReactNode } from 'react'
import { Button } from './button'
import { ProblemView } from './problem-view'

interface State {
  problem: Problem | null
}

/** Keeps a fault in drawing one part from blanking the whole window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { problem: null }

  static getDerivedStateFromError(error: unknown): State {
    return { problem: toProblem(error) }
  }

  override render(): ReactNode {
    const { problem } = this.state
    if (!problem) return this.props.children
    return (
      <ProblemView
        className="m-5"
        problem={{ message: 'Tarn could not draw this. Your data is not affected.', hint: problem.message }}
      >
        <Button onClick={() => this.setState({ problem: null })}>Try again</Button>
      </ProblemView>
    )
  }
}
