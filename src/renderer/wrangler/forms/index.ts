export type { Operation } from './operation'
export { operations } from './operations'
export { StepForm } from './step-form'
