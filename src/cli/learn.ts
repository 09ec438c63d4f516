import { KNOWLEDGE_FILE, LEARNED_CLASSES } from '../project/knowledge';
import { learn as record, type Lesson } from '../runner/learn';
import { Refusal } from '../support/errors';
import { ownCommand } from '../support/own-command';
import { tokenRoot } from './here';
import { type JsonFlag, print } from './output';

export async function learn(kind: string, words: string[], flags: JsonFlag & { reason?: string }): Promise<number> {
  const lesson = { ...lessonOf(kind, words), reason: flags.reason };
  await record(await tokenRoot(undefined), lesson);
  const lines =
    'wrong' in lesson
      ? [
          `Recorded in ${KNOWLEDGE_FILE}: ${lesson.wrong} is called ${lesson.correct}.`,
          `Correct the docs with: ${ownCommand()} commands --fix`,
        ]
      : [
          `Recorded in ${KNOWLEDGE_FILE}: "${lesson.command}" is ${lesson.category === 'skip' ? 'skipped' : lesson.category}.`,
        ];
  print(flags, { file: KNOWLEDGE_FILE, learned: lesson }, lines);
  return 0;
}

function lessonOf(kind: string, words: string[]): Lesson {
  const category = LEARNED_CLASSES.find((name) => name === kind);
  const command = words.join(' ').trim();
  if (category && command === '') throw new Refusal('give the command, in quotes');
  if (category) return { category, command };
  const [wrong = '', correct = ''] = words;
  if (words.length !== 2 || wrong === correct || ![wrong, correct].every((name) => /^[\w@./-]+$/.test(name))) {
    throw new Refusal('a correction takes two names of a program: the wrong one, then the right one');
  }
  return { wrong, correct };
}
