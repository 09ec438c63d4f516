declare const __VERSION__: string;
declare const __BUILD_ID__: string;

export const VERSION: string = __VERSION__;

/** Differs between any two builds. Caches are keyed by it. */
export const BUILD_ID: string = __BUILD_ID__;
