// `jardive libraries`: what is in this thing.
import { version } from '../../../package.json';
import { escapeControls, formatAddress } from '../../archive/address';
import { libraries as listLibraries } from './libraries';
import { SBOM_ALGORITHMS, cycloneDx } from './cycloneDx';
import { type Library, formatCoordinates, notesOn } from './identity';
import { libraryRecord } from './record';
import { defineCommand } from '../../cli/command';
import { oneOf, toggle } from '../../cli/flags';
import type { Output } from '../../cli/output';
import { runReport } from '../../cli/runReport';
import { JSON_FLAG, SCOPE_FLAGS } from '../../cli/sharedFlags';

/** One very long name should not push every other line apart. */
const MAX_COLUMN = 60;

export const libraries = defineCommand({
  summary: 'List the libraries in archives, or write an SBOM',
  usage: ['libraries [options] [PATH...]'],
  description: `Prints each library's coordinates, the Java release that its classes need, its address, and the evidence:
pom.properties, the repository path, the manifest or the file name. --json adds the purl.`,
  flags: {
    cyclonedx: toggle('print a CycloneDX 1.6 software bill of materials, with hashes'),
    ...JSON_FLAG,
    ...SCOPE_FLAGS,
  },
  examples: [
    ['libraries app.ear', 'every library at any depth, also those that are shaded'],
    ['libraries --cyclonedx app.war > bom.json', 'an SBOM for a vulnerability scanner'],
  ],

  async run(invocation, flags, paths) {
    const { engine, output } = invocation;
    const format = oneOf(flags, 'json', 'cyclonedx');
    const checksums = format === 'cyclonedx' ? SBOM_ALGORITHMS : [];
    const scope = await invocation.scope(paths);
    const report = await runReport(invocation, (options) => listLibraries(engine, scope, { ...options, checksums }));
    if (format === 'cyclonedx') output.line(cycloneDx(report.libraries, report.problems, version).trimEnd());
    else if (format === 'json') for (const library of report.libraries) output.json(libraryRecord(library));
    else printTable(output, report.libraries);
    return 'done';
  },
});

function printTable(output: Output, found: readonly Library[]): void {
  const { paint } = output;
  const names = found.map((library) => escapeControls(formatCoordinates(library) ?? 'unknown'));
  const width = Math.min(
    MAX_COLUMN,
    names.reduce((widest, { length }) => Math.max(widest, length), 0),
  );
  for (const [position, library] of found.entries()) {
    const java = (library.java ? `Java ${library.java}` : '-').padEnd('Java 1.4'.length);
    const notes = paint(
      library.otherVersions.length > 0 ? 'changed' : 'dim',
      `(${escapeControls(notesOn(library).join('; '))})`,
    );
    output.line(
      `${names[position].padEnd(width)}  ${java}  ${paint('archive', formatAddress(library.address))}  ${notes}`,
    );
  }
  if (found.length === 0 && output.isInteractive) output.note('no libraries');
}
