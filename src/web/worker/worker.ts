/** The one script of every web worker. */
// The readers come with the first plot, so that a table can be dropped without a network.
import "../../formats/eos/read.js";
import { failureOf } from "../../jobs/batch.js";
import { type Reply, TaskError } from "../lane.js";
import { TASKS, type Tasks } from "./tasks.js";

const reply = (message: Reply): void => self.postMessage(message);

self.onmessage = async ({ data }: MessageEvent<{ task: keyof Tasks; input: never }>): Promise<void> => {
  try {
    reply({ output: await TASKS[data.task](data.input, (news: unknown) => reply({ news })) });
  } catch (error) {
    reply({ error: error instanceof TaskError ? error.message : failureOf(error) });
  }
};
