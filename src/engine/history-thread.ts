// Runs in a thread of its own, and fills the cache of a history that has never been read.
import { workerData } from 'node:worker_threads';
import { readerOf } from '../git/reader';
import { changeLog, type HistoryJob, removalLog } from './history-logs';

const { repository, tip, cacheFolder, withNames } = workerData as HistoryJob;
const git = readerOf(repository);

void Promise.allSettled([changeLog(git, tip, cacheFolder), withNames && removalLog(git, tip, cacheFolder)]);
