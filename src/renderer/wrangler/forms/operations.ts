import type { StepOf, StepOp } from '@shared/wrangler/step-schema'
import { byExample } from '../by-example/by-example'
import { cloneColumn, dropColumns, renameColumn, selectColumns } from './columns/arrange'
import { changeType } from './columns/change-type'
import { conditional } from './columns/conditional'
import { datePart, epochToTimestamp, truncateDate } from './columns/dates'
import { multiLabel, oneHot } from './columns/encode'
import { reorderColumns } from './columns/reorder'
import { pivot, unpivot } from './columns/reshape'
import { rollingWindow } from './columns/rolling-window'
import { customSql, formula } from './columns/sql'
import type { Operation } from './operation'
import { join, union } from './rows/combine'
import { dropDuplicates, dropMissing, filter } from './rows/drop'
import { group } from './rows/group'
import { sort } from './rows/sort'
import { fillMissing } from './values/fill-missing'
import { ceiling, floor, minMaxScale, round } from './values/numbers'
import { replace } from './values/replace'
import { changeCase, length, split, trim } from './values/text'

const byOp: { [Op in StepOp]: Operation<StepOf<Op>> } = {
  filter,
  drop_missing: dropMissing,
  drop_duplicates: dropDuplicates,
  sort,
  group,
  join,
  union,
  by_example: byExample,
  formula,
  conditional,
  change_type: changeType,
  select_columns: selectColumns,
  drop_columns: dropColumns,
  rename_column: renameColumn,
  clone_column: cloneColumn,
  reorder_columns: reorderColumns,
  date_part: datePart,
  truncate_date: truncateDate,
  epoch_to_timestamp: epochToTimestamp,
  rolling_window: rollingWindow,
  one_hot: oneHot,
  multi_label: multiLabel,
  pivot,
  unpivot,
  custom_sql: customSql,
  fill_missing: fillMissing,
  replace,
  trim,
  change_case: changeCase,
  length,
  split,
  round,
  floor,
  ceiling,
  min_max_scale: minMaxScale,
}

/** In the order shown. Widened, since TypeScript cannot tell that `operations[step.op]` takes `step`. */
export const operations = byOp as Record<StepOp, Operation>
