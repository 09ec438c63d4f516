// Runs in a thread of its own, and fills the cache of a history that has never been read.
import { workerData } from 'node:worker_threads';
import { changeLog, type HistoryJob, removalLog } from './history-logs';

const { repository, tip, cacheFolder, withNames } = workerData as HistoryJob;

void Promise.allSettled([
  changeLog(repository, tip, cacheFolder),
  withNames && removalLog(repository, tip, cacheFolder),
]);
