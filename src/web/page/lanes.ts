import { reason } from "../../errors/text.js";
import { Lane, TaskError } from "../lane.js";
import type { Tasks } from "../worker/tasks.js";
import { WORKER } from "./built.js";

export function newLane(): Lane<Tasks> {
  return new Lane(WORKER);
}

export function messageOf(error: unknown): string {
  return error instanceof TaskError ? error.message : reason(error);
}
