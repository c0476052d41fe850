/* Server-sent events from `fetch`, because `EventSource` cannot send a token. */

/** @import {DaemonEvent} from "./types.js" */

/**
 * @param {string} message
 * @returns {DaemonEvent | null} null for a heartbeat
 */
function parseMessage(message) {
  const fields = /^event: (\w+)\ndata: (.*)$/s.exec(message);
  return fields && { ...JSON.parse(fields[2]), event: fields[1] };
}

/**
 * Yields the events of each chunk as it arrives; none, if it was a heartbeat or part of one.
 * @param {Response} response
 * @returns {AsyncGenerator<DaemonEvent[]>}
 */
export async function* readEvents(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (reader) {
    const { done, value } = await reader.read();
    if (done) return;
    const messages = (unfinished + value).split("\n\n");
    unfinished = messages.pop() ?? "";
    yield messages.flatMap((message) => parseMessage(message) ?? []);
  }
}
