// `npm run reference`: brings the generated tables of the reference up to date.
import { readFileSync, writeFileSync } from 'node:fs';
import { REFERENCE, withCurrentTables } from './referenceTables';
import { runScript } from './runScript';

runScript(async () => writeFileSync(REFERENCE, await withCurrentTables(readFileSync(REFERENCE, 'utf8'))));
