// `jardive duplicates`: the classes and resources that more than one archive provides.
import { escapeControls, formatAddress } from '../../archive/address';
import { defineCommand } from '../../cli/command';
import { toggle } from '../../cli/flags';
import type { Output } from '../../cli/output';
import { JSON_FLAG, SCOPE_FLAGS } from '../../cli/sharedFlags';
import { fromSharedJson } from '../../engine/sharedJson';
import { duplicates } from './duplicates';
import { type DuplicateGroup, isIdentical } from './groupDuplicates';
import { duplicateRecord } from './record';
import { PLURALS, displayName } from './wording';

const SHOWN_CLASSES = 10;

export const command = defineCommand({
  summary: 'Find classes that more than one archive provides',
  usage: ['duplicates [options] [PATH...]'],
  description: `Prints one finding for each set of archives that share classes. Copies that differ come first, and make the
exit status 1. WEB-INF/classes and BOOT-INF/classes count as archives.`,
  flags: {
    all: toggle(`name every class of a finding, not only the first ${SHOWN_CLASSES}`, '-a'),
    resources: toggle('also resources that hide each other, such as logback.xml'),
    ...JSON_FLAG,
    ...SCOPE_FLAGS,
  },
  examples: [
    ['duplicates app.war', 'the likely causes of a NoSuchMethodError'],
    ['duplicates --resources lib', 'also why the wrong logback.xml is used'],
    ['duplicates --json lib', 'one line for each class, with the address of every copy'],
  ],

  async run(invocation, flags, paths) {
    const { engine, output } = invocation;
    const scope = await invocation.scope(paths);
    const { resources } = flags;
    const { groups } = await invocation.runReport((options) => duplicates(engine, scope, { ...options, resources }));
    for (const [position, group] of groups.entries()) {
      if (flags.json) {
        for (const found of fromSharedJson(group.duplicates)) output.json(duplicateRecord(group, found));
      } else {
        if (position > 0) output.line('');
        printGroup(output, group, flags.all ? Infinity : SHOWN_CLASSES);
      }
      await output.flush();
      if (invocation.signal.aborted) break;
    }
    if (groups.length === 0 && output.isInteractive)
      output.note(`no duplicate classes${resources ? ' or resources' : ''}`);
    return groups.some(({ differing }) => differing > 0) ? 'no' : 'done';
  },
});

function printGroup(output: Output, group: DuplicateGroup, limit: number): void {
  const { kind, providers, count, differing } = group;
  const { paint } = output;
  const verdict = differing > 0 ? paint('removed', `${differing} differ${differing === 1 ? 's' : ''}`) : 'identical';
  output.line(`${count} ${count === 1 ? kind : PLURALS[kind]} in ${providers.length} places, ${verdict}:`);
  for (const { address } of providers) output.line(`  ${paint('archive', formatAddress(address))}`);
  for (const found of fromSharedJson(group.duplicates).slice(0, limit)) {
    const state = isIdentical(found) ? paint('dim', 'identical') : paint('removed', 'differs  ');
    output.line(`    ${state}  ${escapeControls(displayName(kind, found.name))}`);
  }
  if (count > limit) output.line(paint('dim', `    and ${count - limit} more; --all names them`));
}
