import { join } from 'node:path';

declare const __VERSION__: string;
declare const __BUNDLE_FOLDER__: string;
declare const __BUILD_ID__: string;

export const VERSION: string = __VERSION__;

/** Differs between any two builds. Caches are keyed by it. */
export const BUILD_ID: string = __BUILD_ID__;

/** A file of the built package, by its path in dist/. */
export function bundleFile(path: string): string {
  return join(__BUNDLE_FOLDER__, path);
}

let isOwnProcess = false;

export function markOwnProcess(): void {
  isOwnProcess = true;
}

/** False where plumbhook is a library in somebody else's program. */
export function ownsProcess(): boolean {
  return isOwnProcess;
}
