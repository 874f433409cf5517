import type { CustomRequests } from '../../../adapter/protocol';

/** Changes the machine. A refusal is shown on the page, and the promise never rejects. */
export type Change = <Name extends keyof CustomRequests>(
  name: Name,
  args: CustomRequests[Name]['arguments'],
) => Promise<void>;
