// `classpath`: the class path of a project or a built program.
import { defineOperation } from '../../operation/operation';
import { text } from '../../operation/option';
import { ALWAYS_PROJECT, ASK_BUILD, CLASS_PATH, OPEN, STRICT, WALK } from '../../operation/sharedOptions';
import { classPathRecords } from './record';

export const classPathOperation = defineOperation({
  options: {
    why: text('NAME', 'only the libraries with this in their coordinates', {
      cli: 'print only the ways to the libraries with NAME in their coordinates; exit with 1 if there are none',
      agents: 'Only libraries with this in their coordinates, each with its file.',
      argument: 'name',
    }),
    ...ALWAYS_PROJECT,
    ...CLASS_PATH,
    ...ASK_BUILD,
    withJdk: { ...WALK.withJdk, needs: undefined, cli: undefined, help: "list the JDK's files too, after the rest" },
    ...STRICT,
    ...OPEN,
  },
  needsEverySource: true,
  async *run(session, { starts }) {
    yield* await session.classPaths(starts);
  },
  records: (resolved, { withJdk, why }) => classPathRecords(resolved, withJdk, why),
  nothing: ({ why }) => `no library has ${why} in its name`,
});
