import { existsSync } from 'node:fs'
import { Command, Option } from 'commander'
import type { AddOptions } from './commands/add'
import type { ConvertOptions } from './commands/convert'
import type { ImportOptions } from './commands/import'
import type { OpenOptions } from './commands/open'
import type { QueryOptions } from './commands/query'
import type { RunOptions } from './commands/run'
import type { VacuumOptions } from './commands/upkeep'
import { installation } from './installation'
import { collectPairs, collectValues, parseFolder, parsePort, parseRetention } from './option-values'
import { printableLines } from './printable'

const FOLDER = 'the lakehouse folder'

/** Each command's code is loaded only when it runs, so that none pays for the others. */
export function createProgram(signal: AbortSignal): Command {
  const program = new Command('tarn')
    .description('A desktop lakehouse: raw files become Delta tables that you browse and chart, offline.')
    .usage('[command] [dir] [options]')
    .version(installation.version)
    .helpCommand(true)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .exitOverride()

  const inFolder = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<dir>', FOLDER, parseFolder)
  const withApp = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('[dir]', `${FOLDER}; by default the last one`, parseFolder)
  const open = async (folder: string | undefined, options: OpenOptions): Promise<void> =>
    (await import('./commands/open')).open(folder, options, signal)

  program
    .argument('[dir]')
    .allowExcessArguments()
    .action((folder: string | undefined) => {
      if (folder !== undefined && !existsSync(folder))
        program.error(`error: '${folder}' is not a command or a folder`)
      if (program.args.length > 1) program.error('error: the command goes before the folder')
      return open(folder, {})
    })

  withApp('open', 'open the window, or serve where there can be none (the default)')
    .addOption(new Option('--demo-first').hideHelp())
    .action(open)

  withApp('serve', 'serve the app to a browser, and print its address')
    .option('--port <number>', 'the port on 127.0.0.1; by default any free one', parsePort)
    .action(async (folder: string | undefined, { port = 0 }: { port?: number }) =>
      (await import('./commands/serve')).serve(folder, port, signal),
    )

  inFolder('demo', 'write generated raw files and all templates').action(async (folder: string) =>
    (await import('./commands/demo')).demo(folder),
  )

  inFolder('add', 'copy a template in as a pipeline')
    .argument('<template>', 'such as stocks')
    .option('--set <param=value>', 'set a parameter; may be repeated', collectPairs)
    .option('--map <column=header>', 'accept another header for a column; may be repeated', collectPairs)
    .option('--value <column=value>', 'the value for files that lack a column; may be repeated', collectPairs)
    .option(
      '--from-name <column=pattern>',
      "take that value from the file's name, as in 'symbol={value}_*'",
      collectPairs,
    )
    .option('--for <glob>', 'apply --map, --value and --from-name to these files alone')
    .option('--update', "merge the template's newest version into your copy, and show the difference")
    .option('--dry-run', 'with --update, only show the difference')
    .option('--yes', 'with --update, do not ask first')
    .action(async (folder: string, template: string, options: AddOptions) =>
      (await import('./commands/add')).add(folder, template, options, signal),
    )

  inFolder('import', 'copy a file in, write a pipeline for it, and run that')
    .argument('<file>', 'CSV, TSV, JSON, Parquet or xlsx, plain or packed')
    .requiredOption('--table <name>', 'the name of the new table and of its pipeline')
    .option('--type <column=type>', "a column's type, such as zip=string; may be repeated", collectPairs)
    .option('--encoding <name>', 'such as windows-1250')
    .option('--delimiter <character>', 'one character, or tab')
    .option('--header-line <number>', 'the line that holds the header; 0 for none')
    .option('--header-rows <number>', 'how many rows the header takes')
    .option('--short-rows <action>', 'fill or reject rows that leave out their last values')
    .option('--orient <layout>', "a JSON table's layout: records, values, list, index or columns")
    .option('--member <name>', 'the file to read inside a zip archive')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--decimal <mark>', 'point or comma')
    .option('--date-order <order>', 'day-first or month-first')
    .option('--time-zone <zone>', 'the zone of times that name none, such as Europe/Berlin')
    .option('--missing <value>', 'a value that stands for none, such as -200; may be repeated', collectValues)
    .option('--unnest <key>', 'the JSON key or path that holds the rows')
    .action(async (folder: string, file: string, options: ImportOptions) =>
      (await import('./commands/import')).importCommand(folder, file, options, signal),
    )

  inFolder('run', 'run pipelines')
    .argument('[pipeline...]', 'by default all')
    .option('--table <name>', 'only this table, and those that it needs; may be repeated', collectValues)
    .option('--upstream', 'first run what these pipelines read from others')
    .option('--set <param=value>', 'set a parameter for this run alone; may be repeated', collectPairs)
    .option('--full', 'rebuild from all the raw files')
    .option('--keep-rows', 'with --full, keep the rows that keep_missing holds of files that are gone')
    .option('--dry-run', 'print how each table would be refreshed, and write nothing')
    .option('--json', 'print the runs as JSON')
    .action(async (folder: string, pipelines: string[], options: RunOptions) =>
      (await import('./commands/run')).run(folder, pipelines, options, signal),
    )

  inFolder('verify', 'recompute the tables in scratch space, and report the rows that differ')
    .argument('[pipeline...]', 'by default all')
    .option('--json', 'print JSON')
    .action(async (folder: string, pipelines: string[], options: { json?: boolean }) =>
      (await import('./commands/verify')).verify(folder, pipelines, options, signal),
    )

  inFolder(
    'watch',
    "run the pipelines' triggers until stopped; one with none runs when its files change",
  ).action(async (folder: string) => (await import('./commands/watch')).watch(folder, signal))

  inFolder('erase', "drop a pipeline's tables, never its raw files")
    .argument('<pipeline>', 'its name')
    .option('--yes', 'do not ask first')
    .action(async (folder: string, pipeline: string, options: { yes?: boolean }) =>
      (await import('./commands/erase')).erase(folder, pipeline, options, signal),
    )

  inFolder('convert', 'turn PySpark and Spark SQL notebooks into a pipeline')
    .argument('<notebook...>', ".ipynb, .py, .sql or Synapse's .json files, in the order in which they run")
    .requiredOption('--pipeline <name>', 'the name of the new pipeline')
    .option('--path <from=to>', "map a path's prefix to a place under Files/; may be repeated", collectPairs)
    .option(
      '--input <table=path>',
      'name the files of a table that is only read; may be repeated',
      collectPairs,
    )
    .option(
      '--set <name=value>',
      'give a widget, parameter or setting its value; may be repeated',
      collectPairs,
    )
    .action(async (folder: string, notebooks: string[], options: ConvertOptions) =>
      (await import('./commands/convert')).convert(folder, notebooks, options, signal),
    )

  inFolder('export', 'write a pipeline as a job and a notebook for Spark')
    .argument('<pipeline>', 'its name')
    .addOption(new Option('--to <engine>', 'where it will run').choices(['spark']).makeOptionMandatory())
    .requiredOption('--out <folder>', 'where to write job.py and job.ipynb')
    .action(async (folder: string, pipeline: string, { out }: { out: string }) =>
      (await import('./commands/export')).exportCommand(folder, pipeline, out, signal),
    )

  inFolder('report', 'write a dashboard as one HTML file that opens offline')
    .argument('<dashboard>', 'its name, which is that of its file')
    .requiredOption('--out <file>', 'the .html file to write')
    .action(async (folder: string, dashboard: string, { out }: { out: string }) =>
      (await import('./commands/report')).report(folder, dashboard, out, signal),
    )

  inFolder('optimize', 'merge small data files, and write checkpoints')
    .argument('[table]', 'by default all that pipelines wrote')
    .action(async (folder: string, table: string | undefined) =>
      (await import('./commands/upkeep')).optimize(folder, table, signal),
    )

  inFolder('vacuum', 'delete the data files of versions that are past their retention')
    .argument('[table]', 'by default all that pipelines wrote')
    .option('--dry-run', 'list the files, and delete nothing')
    .option('--retain <time>', "such as 12h or 0s; by default the pipeline's setting, or 7d", parseRetention)
    .action(async (folder: string, table: string | undefined, options: VacuumOptions) =>
      (await import('./commands/upkeep')).vacuum(folder, table, options, signal),
    )

  inFolder('tables', 'list the tables with their row counts')
    .option('--json', 'print JSON')
    .action(async (folder: string, options: { json?: boolean }) =>
      (await import('./commands/tables')).tables(folder, options),
    )

  inFolder('query', 'run one read-only SELECT')
    .argument('<sql>', "in DuckDB's dialect")
    .addOption(new Option('--format <format>', 'how to print the rows').choices(['table', 'csv', 'json']))
    .option('--out <file>', 'write a .csv, .json, .parquet or .xlsx file instead')
    .option('--exact', 'in a .csv file, put no apostrophe before text that begins like a formula')
    .action(async (folder: string, sql: string, options: QueryOptions) =>
      (await import('./commands/query')).query(folder, sql, options, signal),
    )

  inFolder('history', 'list the runs, newest first')
    .option('--json', 'print JSON, with every step')
    .action(async (folder: string, options: { json?: boolean }) =>
      (await import('./commands/history')).history(folder, options),
    )

  for (const command of program.commands) command.allowExcessArguments(false)
  return program
}
