// `jardive symbols`: the classes, methods and fields of a name.
import { escapeControls } from '../../archive/address';
import { defineCommand } from '../../cli/command';
import { integer, oneOf, toggle, usageError } from '../../cli/flags';
import { paintAddress } from '../../cli/output';
import { JSON_FLAG, SCOPE_FLAGS } from '../../cli/sharedFlags';
import { quickQuery } from '../../search/quick/rankRows';
import { symbolRecord } from './record';
import { symbols } from './symbols';

export const command = defineCommand({
  summary: 'Find classes, methods and fields by name',
  usage: ['symbols [options] TERM [PATH...]'],
  description: `Prints the classes, methods and fields whose name has TERM in it, best first, and exits with 1 if there are none.
TERM may start with a class or a package (Cart.total), or be the starts of words (NPE).
Case counts only if TERM has a capital.`,
  flags: {
    starts: toggle('TERM starts the name', '-ss'),
    exact: toggle('TERM equals the name', '-se'),
    regex: toggle('TERM is a Java regex that is found in the name', '-sr'),
    glob: toggle('TERM is a glob that matches the name'),
    'ignore-case': toggle('ignore case, even if TERM has a capital', '-i'),
    limit: integer(1, 'print only the best N'),
    ...JSON_FLAG,
    ...SCOPE_FLAGS,
  },
  examples: [
    ['symbols getLogger app.war', 'every method or field with that in its name'],
    ['symbols --exact ImmutableList.of lib', 'one member of one class'],
  ],

  async run(invocation, flags, [term, ...paths]) {
    if (!term) throw usageError('expected a TERM; see jardive symbols --help');
    const { engine, output } = invocation;
    const mode = oneOf(flags, 'starts', 'exact', 'regex', 'glob') ?? 'contains';
    const query = quickQuery(term, mode, flags['ignore-case']);
    const scope = await invocation.scope(paths, { looseFiles: true, withJdk: true });
    const { rows } = await invocation.runReport((options) =>
      symbols(engine, scope, query, { ...options, limit: flags.limit }),
    );
    for (const row of rows) {
      const record = symbolRecord(row);
      const name = escapeControls(record.member === null ? record.class : `${record.class}#${record.member}`);
      if (flags.json) output.json(record);
      else output.line(`${paintAddress(row.address, output.paint)}: ${output.paint('dim', row.kind)} ${name}`);
      await output.flush();
      if (invocation.signal.aborted) break;
    }
    if (rows.length === 0) output.note(`no symbol matches ${term}`);
    return rows.length > 0 ? 'done' : 'no';
  },
});
