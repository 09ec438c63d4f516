import { join } from 'node:path';

declare const __VERSION__: string;
declare const __BUNDLE_FOLDER__: string;
declare const __BUILD_ID__: string;

export const VERSION: string = __VERSION__;

/** Differs between any two builds. Caches are keyed by it. */
export const BUILD_ID: string = __BUILD_ID__;

/** The parser's runtime and its grammars lie beside the bundle, compressed. */
export function wasmFile(name: string): string {
  return join(__BUNDLE_FOLDER__, 'grammars', `${name}.wasm.gz`);
}

/** False where plumbhook is a library in somebody else's program. */
export function ownsProcess(): boolean {
  return require.main?.filename === join(__BUNDLE_FOLDER__, 'cli.js');
}
