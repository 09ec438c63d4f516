// Whether prose is English. The cues that tell a claim from a mention of the past know no other language.
import { remember } from '../support/collections';
import { proseOf } from './context';
import type { Doc, Passage } from './doc';

const wordSet = (words: string): Set<string> => new Set(words.split(' '));

// Frequent words that belong to English alone, and those of other languages in Latin letters that English lacks.
const ENGLISH = wordSet(
  'the and of to with that this for from are be it you your when which or not can will by has have see use run at if then these its each how what',
);
const OTHER = wordSet(
  'der das und ist nicht mit von zu den dem ein eine einen wird wurde werden auf aus im oder sie du deinem dein datei siehe ' +
    'el la los las de del que en un una es por para con se su tu fue como archivo ' +
    'le les des et est une dans pour sur avec du au vous fichier ' +
    'um uma da dos na foi ou arquivo il di che della nel gli het een van niet voor wordt ' +
    'jest nie oraz dla bir ve ile bu dan yang untuk ini dengan adalah sudah telah tidak berkas plik został dosya werd bestand è stato été och att som',
);

/** Above 0 if the prose speaks for English, and below 0 if against. */
function leaningOf(passage: Passage): number {
  const words =
    proseOf(passage)
      .slice(0, 2000)
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  // Some scripts put no spaces between words.
  const against = (word: string): number =>
    OTHER.has(word) ? 1 : /^[a-z]+$/.test(word) ? 0 : /^\p{Script=Latin}+$/u.test(word) ? 0.5 : word.length / 2;
  return words.reduce((sum, word) => sum + (ENGLISH.has(word) ? 1 : -against(word)), 0);
}

const leanings = new WeakMap<Doc, number>();

/** A passage with too few words to tell, or a code block, is in the language of its doc. */
export function isInEnglish(doc: Doc, passage?: Passage): boolean {
  const own = passage ? leaningOf(passage) : 0;
  const ofDoc = (): number =>
    remember(leanings, doc, () => doc.passages.slice(0, 500).reduce((sum, each) => sum + leaningOf(each), 0));
  return (Math.abs(own) >= 1 ? own : ofDoc()) > -1;
}
