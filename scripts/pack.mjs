// npm warns about a tarball that has a `prepare` script, though it never runs it. So that script sits out while npm packs.
import { readFileSync, writeFileSync } from 'node:fs';

const [from, to] = process.argv[2] === 'before' ? ['"prepare":', '"_prepare":'] : ['"_prepare":', '"prepare":'];
writeFileSync('package.json', readFileSync('package.json', 'utf8').replace(from, to));
