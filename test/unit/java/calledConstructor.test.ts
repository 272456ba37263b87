import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseClassFile } from '../../../src/java/classFile/parseClassFile';
import { meaningAt } from '../../../src/java/source/meaningAt';
import { outline } from '../../../src/java/source/outline';
import { classFile } from '../../support/classFile';

const SOURCE = `class A extends B {
  A() { this(1); }
  A(int n) { super(new B(), n); super.go(); }
  void make() { new B(new Map<K, V>(), n < 2 ? 1 : 0); new p.C<>(1); new p.C<>("two"); }
}`;

const init = (owner, parameters) => `invokespecial ${owner}.<init>:(${parameters})V`;
const made = (owner, parameters) => [`new ${owner}`, init(owner, parameters)];

function meaningOf(word) {
  const parsed = parseClassFile(
    classFile({
      name: 'A',
      superName: 'B',
      methods: [
        { name: '<init>', code: [init('A', 'I')] },
        { name: '<init>', descriptor: '(I)V', code: [...made('B', ''), init('B', 'LB;I')] },
        {
          name: 'make',
          code: [...made('B', ''), ...made('B', 'LMap;I'), ...made('p/C', 'I'), ...made('p/C', 'LString;')],
        },
      ],
    }),
  );
  const family = new Map([['A', parsed]]);
  const text = { view: 'source', text: SOURCE, family, declarations: outline(SOURCE), tokens: [] };
  const symbols = meaningAt(text, SOURCE.indexOf(word))?.symbols;
  return symbols?.map(({ owner, member }) => owner + (member ? member.name + member.descriptor : '')).join();
}

test('this(…) and super(…) mean the constructor that they call, not one called for an argument', () => {
  assert.equal(meaningOf('this('), 'A<init>(I)V');
  assert.equal(meaningOf('super('), 'B<init>(LB;I)V');
  assert.equal(meaningOf('super.'), undefined);
});

test('a class after new means the constructor that takes that many arguments, or the class if several do', () => {
  assert.equal(meaningOf('B(), n'), 'B<init>()V');
  assert.equal(meaningOf('B(new Map'), 'B<init>(LMap;I)V');
  assert.equal(meaningOf('C<>(1'), 'p/C');
  assert.equal(meaningOf('B {'), 'B');
});
