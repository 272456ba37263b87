// Node's crypto, on first use, because loading it slows every start.

export function loadCrypto(): typeof import('node:crypto') {
  return require('node:crypto') as typeof import('node:crypto');
}
